# Refuses the call: `raise RoutingException, :user_busy`.
class RoutingException < StandardError
  attr_reader :reason

  def initialize(reason = :no_route)
    @reason = reason.is_a?(Hash) ? reason[:reason] : reason
    super(@reason.to_s)
  end
end

module Trunkline
  # The first argument of `route`: the call's parameters, and the means to accept or refuse it.
  class Call < Hash
    # The kind of look-up that each reason asks for, from schemas/look-up-kinds.ts.
    LOOK_UPS = STANDARD[:look_ups].to_h { |reason, kind| [reason, kind.to_sym] }.freeze
    # The keys of params that only hold the work in hand.
    WORKING = %i[call routes naps nap_list out_calls].freeze

    attr_accessor :params, :pass, :unmapped

    def initialize(job)
      super()
      replace(job[:call])
      self[:routeset_name] = job[:label] unless job[:label].empty?
      @job = job
      @params = job[:params]
      @params[:bridge] ||= {}
      @attempts = []
      Vendor.take_in(self, @params) if vendor?
    end

    def offline? = @job[:offline]
    def vendor? = @job[:vendor]
    def thorough? = @job[:thorough]
    # What the index gave for the call as it came in. That is all that most calls need of it.
    def foreseen = @job[:foreseen]
    def get(name) = self[name.to_sym]
    def list_params = keys

    # Adds an attempt. They are tried in the order accepted.
    def accept(out_call, route = {})
      @attempts << [Host.zip(out_call), Host.zip(route)]
      nil
    end

    def refuse(reason)
      @reason = reason.is_a?(Hash) ? reason[:reason] : reason
    end

    # What params holds for the gateway.
    def settings(params = @params)
      kept = params.except(*WORKING)
      kept.delete(:bridge) if kept[:bridge]&.empty?
      vendor? ? Vendor.give_back(kept) : kept
    end

    # The cause that a script chose by filling params[:terminate].
    def termination
      @params.fetch(:terminate, nil) && @params.dig(:bridge, :reason)
    end

    def result
      reason = termination || @reason
      return refusal(reason || :no_route) if reason || @attempts.empty?
      [@attempts, Host.zip(@params[:call] || self), settings, @unmapped]
    end

    def refusal(reason)
      kind = LOOK_UPS[reason.to_s]
      return { reason: reason.to_s, params: settings } unless kind
      query = @params[kind]
      raise ArgumentError, "#{reason} needs its question in params[:#{kind}]" unless query.is_a?(Hash)
      { look_up: { kind: kind, query: query } }
    end
  end

  # NAPs by name, as a symbol or a string, as written or in upper case. Each is listed once.
  class NapList < Hash
    # A status has these only while there is something to tell, so an old one must not stay behind.
    QUALITY = %i[quality_loss_percent quality_round_trip_ms quality_mos quality_problem].freeze

    def initialize
      written = @written = {}
      upper = @upper = {}
      super() { |_list, name| written[name.to_s] || upper[name.to_s] }
    end

    def take_in(naps)
      naps.each do |status|
        name = status[:name]
        nap = (@written[name] ||= self[name.to_sym] = @upper[name.upcase] = blank(name))
        QUALITY.each { |key| nap.delete(key) } if nap.key?(:quality_state)
        nap.update(status)
      end
      self
    end

    def forget(name, key) = @written[name].delete(key.to_sym)
    def fetch(name, *) = self[name] || super
    def key?(name) = !self[name].nil?
    alias has_key? key?
    alias include? key?
    alias member? key?

    private

    # The time_ fields change every second, so they are asked for when they are read.
    def blank(name)
      Hash.new do |_nap, field|
        Host.ask(:nap_seconds, nap: name, field: field) if field.is_a?(Symbol) && field.name.include?("_struct_time_")
      end
    end
  end

  # The routes as init_routes gets them. It notes being sorted, since that may leave the order as it was.
  class RouteList < Array
    attr_reader :sorted

    %i[sort sort! sort_by sort_by! reverse reverse!].each do |name|
      define_method(name) do |&block|
        @sorted = true
        super(&block)
      end
    end
  end
end
