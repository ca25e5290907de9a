# Keeps a sips call from NAPs without TLS: `after_remap_filter :method => :sips_routing`.
# Of its :forwarding_rules, the first that fits the call may allow such NAPs, or choose the scheme.
module SipsRouting
  SIPS_RULE_VALUES = {
    incoming_call_matching: { scheme: %w[any sip sips], sip_transport_type: %w[any udp tcp tls] },
    outgoing_call_options: { scheme: %w[sip sips], allow_unsecure_nap: %w[true false] },
  }.freeze

  def init_sips_routing(params)
    Array(params[:forwarding_rules]).flat_map(&:to_a).each do |part, values|
      values.each do |key, value|
        next if SIPS_RULE_VALUES.dig(part, key)&.include?(value.to_s.downcase)
        Trunkline.warning("sips_routing does not know #{key.inspect} => #{value.inspect} in #{part.inspect}")
      end
    end
  end

  def sips_routing(params)
    raise ArgumentError, "sips_routing belongs in an after_remap_filter" unless params[:out_calls]
    options = sips_options(params)
    kept = params[:out_calls].zip(params[:routes]).select { |call, _| sips_prepare(call, params[:naps], options) }
    raise RoutingException, :no_circuit_available if kept.empty?
    params[:out_calls] = kept.map(&:first)
    params[:routes] = kept.map(&:last)
    params
  end

  private

  def sips_options(params)
    call = params[:call]
    actual = { scheme: call[:sip_scheme] || "sip", sip_transport_type: params[:naps][call[:nap]]&.[](:sip_transport_type) }
    rule = Array(params[:forwarding_rules]).find do |each|
      each[:incoming_call_matching].to_h.all? { |key, value| value.to_s == "any" || value.to_s.casecmp?(actual[key].to_s) }
    end
    rule.to_h[:outgoing_call_options].to_h
  end

  # Gives an outgoing call its scheme, and says whether it may go.
  def sips_prepare(call, naps, options)
    scheme = options[:scheme].to_s.downcase
    call[:sip_scheme] = scheme if scheme == "sip" || scheme == "sips"
    nap = naps[call[:nap]]
    is_plain = nap && nap[:sip_destination_ip] != "" && nap[:sip_transport_type] != "TLS"
    return true unless is_plain && call[:sip_scheme].to_s == "sips"
    return false unless options[:allow_unsecure_nap].to_s == "true"
    call[:sip_scheme] = "sip"
    true
  end
end
