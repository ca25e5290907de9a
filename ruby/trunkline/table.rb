module Trunkline
  # One route_match, route_remap, route_order or filter. It has fields, or a method's name, or a proc.
  Rule = Struct.new(:call_field, :route_field, :name, :block, :options)

  # The routes and rules of one routing object. Its field matches are made by an index on the other side.
  class Table
    ROUTES_PER_PART = 500

    attr_reader :routes, :rules, :order

    def initialize(routing, routes)
      @id = routing.object_id
      @routes = routes.to_a.dup
      @rules = %i[before match order after remap after_remap].to_h do |kind|
        [kind, routing.class.rules(kind).map { |rule| bind(rule, routing) }]
      end
      fields, @rules[:match] = @rules[:match].partition(&:call_field)
      @order = @rules[:order].last
      remaps = @rules[:remap].select(&:call_field)
      @fields = (fields + remaps).map(&:call_field) | %i[nap called calling routeset_name routing_number]
      @presorted = @order.nil? && presorted?
      fields, remaps = [fields, remaps].map { |rules| rules.map { |rule| [rule.call_field, rule.route_field] } }
      Host.ask(:table, id: @id, read: @fields, fields: fields, remaps: remaps, order_by: @order&.route_field)
      0.step(@routes.size - 1, ROUTES_PER_PART) do |start|
        names_hosts = Host.ask(:index, id: @id, routes: zip_all(@routes[start, ROUTES_PER_PART]))
        @fields |= %i[called_host calling_host] if names_hosts
      end
    end

    # Whether the order is the script's to give, and not drawn by priority and weight.
    def keeps_order? = @presorted || !@order&.block.nil?

    # A copy of each route whose fields fit the call, with its place, tier and weight; and the remaps done ahead.
    # `chosen` is params[:routes] if a filter has touched that, and `origins` has the positions of its routes.
    def match(call, chosen, origins)
      return match_among(call, chosen, origins) if chosen
      draws, remaps = ask(call, [])
      [draws.map { |position, tier, weight| [@routes[position].dup, position, tier, weight] }, remaps]
    end

    private

    # Leaves out the keys of a route that has those of the one before.
    def zip_all(routes)
      keys = nil
      routes.map do |route|
        values = route.fetch_values(*keys) { nil } if keys&.size == route.size
        next [nil, values] if values&.all?
        keys = route.keys
        Host.zip(route)
      end
    end

    def bind(rule, routing)
      return rule unless rule.name
      raise NameError, "#{routing.class} has no method #{rule.name}" unless routing.respond_to?(rule.name, true)
      rule.dup.tap { |bound| bound.block = routing.method(rule.name) }
    end

    def match_among(call, chosen, origins)
      places = {}
      others = []
      chosen.each_index do |place|
        route = chosen[place]
        position = origins&.[](route)
        unless position && same?(@routes[position].values, route.values)
          position = @routes.size + others.size
          others << Host.zip(route)
        end
        places[position] = place
      end
      draws, remaps = ask(call, others)
      draws.select! { |position, _tier| places[position] }
      [draws.map { |position, tier, weight| [chosen[places[position]].dup, places[position], tier, weight] }, remaps]
    end

    def ask(call, others)
      id, values, answer = Trunkline.current.foreseen
      return answer if id == @id && others.empty? && same?(values, call.values_at(*@fields))
      Host.ask(:match, id: @id, call: call.slice(*@fields), label: call[:routeset_name], others: others)
    end

    def same?(first, second)
      at = first.size
      return false unless second.size == at
      at -= 1 while at > 0 && first[at - 1] == second[at - 1]
      at.zero?
    end

    def untouched?(given)
      at = @routes.size
      at -= 1 while at > 0 && @routes[at - 1].equal?(given[at - 1])
      at.zero?
    end

    # A script may put its routes in order once, in init_routes.
    def presorted?
      return true if Trunkline.routes.sorted
      return false if untouched?(Trunkline.routes)
      places = {}.compare_by_identity
      Trunkline.routes.each { |route| places[route] = places.size }
      given = @routes.map { |route| places[route] }.compact
      !same?(given, given.sort)
    end
  end
end
