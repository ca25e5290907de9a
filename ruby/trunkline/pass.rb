module Trunkline
  # One call's way through the rules of a routing object: filter, match, order, filter, remap, filter.
  class Pass
    STAGES = %i[before after after_remap].freeze
    # Twice the highest maximum_attempts. Remapping more would only cost time.
    MOST_ATTEMPTS = 200
    HOSTS = { called: :called_host, calling: :calling_host }.freeze
    LABELLED = %i[routeset_name called calling routing_number].freeze
    RATED = %i[nap called calling routing_number emergency sip_scheme].freeze

    def initialize(table, call, naps)
      @table = table
      @naps = naps
      @incoming = Trunkline.current
      @incoming.pass = self
      @params = Trunkline.assign(@incoming.params, { call: {}.replace(call), naps: naps, nap_list: naps })
      @params.delete(:routes)
      # Copying every route is the dearest thing that a call can do, so it waits until a filter asks.
      @params.default_proc = proc { |params, key| params[:routes] = all_routes if key == :routes }
    end

    def run
      @table.rules[:before].empty? ? filter(:before) : filter_and_relabel
      match
      filter(:after)
      refuse_if_none
      remap
      @table.rules[:after_remap].empty? ? filter(:after_remap) : filter_out_calls
      accept
      @params
    end

    # Notes that a route matches but cannot take the call now. Returns false, for a route_match method to return.
    def unavailable(route, why)
      @unavailable = true
      @explained = route
      note("Route \"#{route[:name]}\" is skipped: #{why}")
      false
    end

    def standard_order(name, routes)
      result = placed(Host.ask(:order, name: name, routes: routes, call: @params[:call].slice(*RATED)), routes)
      @unavailable = true if result.size < routes.size && name != "least_cost_routing"
      result
    end

    def draw(routes, weights) = placed(Host.ask(:draw, routes: routes, weights: weights), routes)

    # The cost on an outgoing NAP or, without one, the price.
    def rate(nap = nil) = Host.ask(:rate, nap: nap, call: @params[:call].slice(*RATED))

    # Runs the part of a standard filter that belongs to this stage. Its later parts then run by themselves.
    def standard_filter(name, params)
      due = (@due ||= {})[name] ||= begin
        first = Standard::FILTERS[name].first
        raise ArgumentError, "#{name} belongs in a #{first}_filter" if STAGES.index(first) < STAGES.index(@stage)
        Standard::FILTERS[name].dup
      end
      run_standard(name, params) if due.delete(@stage)
      params
    end

    private

    def note(text)
      Host.ask(:note, text: text) if @incoming.thorough?
    end

    def all_routes
      @origins = {}.compare_by_identity
      @table.routes.map { |route| route.dup.tap { |copy| @origins[copy] = @origins.size } }
    end

    def filter(stage)
      @stage = stage
      @due&.keys&.each { |name| run_standard(name, @params) if @due[name].delete(stage) }
      @table.rules[stage].each do |rule|
        stage == :after ? filter_routes(rule) : adopt(apply(rule, @params))
        reason = @incoming.termination
        raise RoutingException, reason if reason
      end
    end

    # The gateway labelled the call before the script ran, so by numbers that its filters may change.
    def filter_and_relabel
      label, called, calling, rn = Trunkline.copy(@params[:call].values_at(*LABELLED))
      filter(:before)
      call = @params[:call]
      return if call[:called] == called && call[:calling] == calling && call[:routing_number] == rn
      return if call[:routeset_name] != label || @due&.key?("label_routing")
      label = Host.ask(:label, call: call.slice(*LABELLED), label: label)
      label.empty? ? call.delete(:routeset_name) : call[:routeset_name] = label
    end

    def filter_out_calls
      before = Trunkline.copy(@params[:call])
      filter(:after_remap)
      call = @params[:call]
      call.keys.each do |key|
        next if call[key] == before[key] || @params[:out_calls].any? { |out_call| out_call[key] == call[key] }
        Trunkline.warning("call[#{key.inspect}] is set too late: an after_remap_filter has to change params[:out_calls]")
      end
    end

    def adopt(params)
      [params[:call], *params.fetch(:out_calls, nil)].each { |call| Vendor.wrap_headers(call) } if @incoming.vendor?
      @incoming.params = @params = params
    end

    def apply(rule, params)
      added = rule.options.keys.reject { |key| params.key?(key) }
      added.each { |key| params[key] = rule.options[key] }
      result = Trunkline.invoke(rule.block, params)
      params = result if result.is_a?(Hash) && result.key?(:call)
      added.each { |key| params.delete(key) }
      params
    end

    def run_standard(name, params)
      call = params[:call]
      input = { name: name, call: call, label: call[:routeset_name], params: @incoming.settings(params) }
      case @stage
      when :before then take_verdict(Host.ask(:before, input), params)
      when :after then params[:routes] = placed(Host.ask(:after, input.update(routes: params[:routes])), params[:routes])
      else
        calls = Host.ask(:after_remap, input.update(params.slice(:routes, :out_calls)))
        params[:out_calls].zip(calls) { |out_call, changed| out_call.replace(changed) }
      end
    end

    def take_verdict(answer, params)
      params[:call].replace(answer[:call])
      answer[:label].empty? ? params[:call].delete(:routeset_name) : params[:call][:routeset_name] = answer[:label]
      # No filter changes these, and a script may have them in the vendor's form.
      changes = answer[:params].except(:contacts, :transfer)
      changes.each { |key, value| key == :bridge ? params[:bridge].update(value.except(:uui)) : params[key] = value }
      raise LookUp, answer[:look_up] if answer[:look_up]
      raise RoutingException, answer[:refuse] if answer[:refuse]
    end

    # The routes in the order that the other side drew.
    def placed(draws, sent)
      place = -1
      routes = draws.map do |which, tier, weight|
        route = which.is_a?(Hash) ? Trunkline.blank_route.merge(which) : sent[which]
        route[:_draw] = [tier, place += 1, weight]
        route
      end
      @placed = routes.dup
      routes
    end

    def placed?(routes)
      @placed&.size == routes.size && routes.zip(@placed).all? { |route, other| route.equal?(other) }
    end

    def match
      call = @params[:call]
      found, @remaps = @table.match(call, @params.fetch(:routes, nil), @origins)
      found.sort_by! { |_route, position| position } if @table.keeps_order?
      place = -1
      routes = found.map do |route, _position, tier, weight|
        route[:_draw] = [@table.keeps_order? ? place + 1 : tier, place += 1, weight]
        route
      end
      routes = with_dynamic_routes(routes)
      @table.rules[:match].each { |rule| routes = routes.select { |route| matches?(rule, route, call) } }
      @params[:routes] = @table.order&.block && routes.any? ? order(routes) : routes
    end

    def with_dynamic_routes(routes)
      return routes unless @params.key?(:dns_query)
      placed(Host.ask(:dynamic_routes, routes: routes, params: @incoming.settings), routes)
    end

    def matches?(rule, route, call)
      return true if Trunkline.invoke(rule.block, route, call, @naps)
      note("Route \"#{route[:name]}\" does not match: #{rule.name || "a proc"} says no") unless @explained.equal?(route)
      false
    end

    def order(routes)
      ordered = Trunkline.invoke(@table.order.block, routes, @naps)
      raise TypeError, "the method of route_order has to return the routes" unless ordered.is_a?(Array)
      placed?(ordered) ? ordered : Ties.keep(ordered, nil)
    end

    def filter_routes(rule)
      mirror = Ties.mirror(@params) if @incoming.offline?
      @placed = nil
      adopt(apply(rule, @params))
      routes = @params[:routes]
      raise TypeError, "params[:routes] has to be an array of routes" unless routes.is_a?(Array)
      @params[:routes] = Ties.keep(routes, mirror && rehearse(rule, mirror)) unless placed?(routes)
    end

    def rehearse(rule, params)
      output, $stdout = $stdout, StringIO.new
      apply(rule, params)[:routes]
    rescue StandardError
      nil
    ensure
      $stdout = output
    end

    def refuse_if_none
      return if @params[:routes].any?
      note("No route matches") unless @unavailable
      raise RoutingException, @unavailable ? :no_circuit_available : :no_route
    end

    def remap
      call = @params[:call]
      @mapped = {}.compare_by_identity
      @params[:routes] = @params[:routes].first(MOST_ATTEMPTS)
      @params[:out_calls] = @params[:routes].map do |route|
        out_call = Trunkline.copy(call)
        remapped = {}
        @table.rules[:remap].each { |rule| remap_by(rule, route, out_call, remapped) }
        @mapped[out_call] = true if remapped[:nap]
        Trunkline.assign(out_call, remapped)
      end
    end

    def remap_by(rule, route, call, fields)
      if rule.block
        result = Trunkline.invoke(rule.block, route, call, @naps, fields)
        return result.is_a?(Hash) && Trunkline.assign(fields, result)
      end
      value = route[rule.route_field].to_s
      return if value.empty?
      fields[rule.call_field] = (value.start_with?("/") ? rewrite(value, call, rule.call_field) : value).dup
    end

    def rewrite(rule, call, field)
      number = call[field]
      known = @remaps.select { |each| each[0] == rule && each[1] == number }.first
      known ? known[2] : Host.ask(:remap, rule: rule, value: number, host: call[HOSTS[field]])
    end

    def accept
      nap = @params[:call][:nap]
      attempts = @params[:out_calls].zip(@params[:routes])
      # An outgoing call that still has the incoming NAP, and not by the script's choice, has nowhere to go.
      kept = attempts.select do |call, route|
        @mapped[call] || call[:nap] != nap || (remaps_nap? && route&.[](:remapped_nap) == nap)
      end
      @incoming.unmapped = kept.empty? && attempts.any? && !remaps_nap?
      (@incoming.unmapped ? attempts : kept).each { |call, route| @incoming.accept(call, route || {}) }
    end

    def remaps_nap? = @table.rules[:remap].any? { |rule| rule.call_field == :nap }
  end
end
