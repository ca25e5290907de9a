# The class that routing scripts derive from. docs/ruby.md describes it.
class BaseRouting
  class << self
    def route_match(options) = declare(:match, options, :call_field_name)
    def route_remap(options) = declare(:remap, options, :call_field_name)
    def before_filter(options) = declare(:before, options)
    def after_filter(options) = declare(:after, options)
    def after_remap_filter(options) = declare(:after_remap, options)

    def route_order(options)
      raise ArgumentError, "route_order may be called only once" if @rules&.key?(:order)
      declare(:order, options, :route_field_name)
    end

    # Those of this class, after those that it inherits.
    def rules(kind)
      (equal?(BaseRouting) ? [] : superclass.rules(kind)) + (@rules&.[](kind) || [])
    end

    private

    def declare(kind, options, field_key = nil)
      ways = [field_key, :method, :proc].compact
      raise ArgumentError, "give one of #{ways.map(&:inspect).join(", ")}" if ways.count { |way| options[way] } != 1
      others = options.except(:method, :proc, :call_field_name, :route_field_name)
      raise ArgumentError, "#{others.keys.first.inspect} is not an option here" if field_key && others.any?
      field = options[:call_field_name]&.to_sym
      route_field = options[:route_field_name]&.to_sym || field
      rule = Trunkline::Rule.new(field, route_field, options[:method], options[:proc], others)
      ((@rules ||= {})[kind] ||= []) << rule
    end
  end

  attr_reader :routes

  def init(routes, naps = Trunkline.naps, params = {})
    @routes = routes
    @trunkline_table = Trunkline::Table.new(self, routes)
    %i[before after after_remap].flat_map { |kind| self.class.rules(kind) }.each do |rule|
      next unless rule.name && respond_to?("init_#{rule.name}", true)
      Trunkline.invoke(method("init_#{rule.name}"), { **params.to_h, **rule.options, routes: routes, naps: naps })
    end
  end

  # Accepts the call once for each route that is left, or raises RoutingException. Returns the filters' params.
  def route(call, nap_list = Trunkline.naps, _params = nil)
    raise "init_routes has to call init on the routing object" unless @trunkline_table
    Trunkline::Pass.new(@trunkline_table, call, nap_list).run
  end

  def match_nap_availability(route, _call, nap_list)
    name = route[:remapped_nap].to_s
    return true if name == "Registered or DNS users"
    nap = nap_list[name.to_sym]
    return true if nap && nap[:availability_percent].to_f > 0
    nap ? Trunkline.current.pass.unavailable(route, "#{name.inspect} is unavailable") : false
  end

  def match_asr_threshhold(route, _call, _nap_list)
    objection = Trunkline::Host.ask(:below_asr_threshold, nap: route[:remapped_nap])
    objection ? Trunkline.current.pass.unavailable(route, objection) : true
  end
  alias match_asr_threshold match_asr_threshhold

  # What the rate decks say of the call as it now is, or nil.
  def deck_cost(route) = Trunkline.current.pass.rate((route.is_a?(Hash) ? route[:remapped_nap] : route).to_s)
  def deck_price = Trunkline.current.pass.rate

  def order_by_least_cost(routes, _nap_list)
    Trunkline.current.pass.standard_order("least_cost_routing", routes)
  end

  # For route_order: each route leads in proportion to the weight that the block gives it.
  def draw_by_weight(routes, &weight) = Trunkline.current.pass.draw(routes, routes.map(&weight))

  def order_by_asr(routes, _nap_list)
    Trunkline.current.pass.standard_order("asr", routes)
  end
end
