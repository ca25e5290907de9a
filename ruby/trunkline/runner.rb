# The way in: the first run loads the script, and each later one routes a call.
module Trunkline
  # Ends routing until an outside service has answered.
  class LookUp < Exception
    attr_reader :question

    def initialize(question)
      super("a look-up is needed")
      @question = question
    end
  end

  class << self
    # The call being routed, the status of the NAPs, and the routes as init_routes got them.
    attr_reader :current, :naps, :routes, :blank_route

    def run
      job = Host.listen
      Host.tell(:result, job.key?(:main) ? start(job) : decide(job))
      nil
    rescue Exception => error
      Host.tell(:result, error: describe(error), fatal: error.is_a?(NoMemoryError) || error.is_a?(SystemStackError))
      nil
    ensure
      @current = nil
    end

    # Shown by validation and simulate, and once in the log.
    def warning(text, script = nil) = Host.ask(:warning, text: text, script: script)

    # A copy that shares nothing that a script could change.
    def copy(value)
      case value
      when String then value.dup
      when Hash
        hash = value.dup
        hash.keys.each { |key| hash[key] = copy(hash[key]) }
        hash
      when Array then value.map { |item| copy(item) }
      else value
      end
    end

    # As Hash#update, only quicker here.
    def assign(hash, changes)
      changes.keys.each { |key| hash[key] = changes[key] }
      hash
    end

    # Gives a method or proc as many of the arguments as it takes.
    def invoke(callable, *arguments)
      callable.call(*arguments.first(callable.arity < 0 ? most_arguments(callable) : callable.arity))
    end

    private

    def most_arguments(callable)
      kinds = callable.parameters.map(&:first)
      kinds.include?(:rest) ? 4 : kinds.count { |kind| kind == :req || kind == :opt }
    end

    def start(program)
      @blank_route = program[:blank_route].each_value(&:freeze)
      other_names = program[:route_names].transform_values(&:to_sym)
      @blank_route.default_proc = proc { |route, key| other_names[key] && route.fetch(other_names[key], nil) }
      @naps = NapList.new.take_in(program[:naps])
      @routes = RouteList.new
      while (part = Host.ask(:routes))
        part.each { |route| @routes << assign(@blank_route.dup, route) }
      end
      DbFile.names = program[:files]
      Loader.start(program[:main], program[:scripts].to_h, program[:required])
      %i[init_routes route].each do |name|
        raise "#{name} is not defined; a script needs both init_routes and route" unless Object.respond_to?(name, true)
      end
      invoke(Object.method(:init_routes), @routes, @naps, {})
      @route = Object.method(:route)
      {}
    end

    def decide(job)
      @naps.take_in(job[:naps])
      job[:gone]&.each { |name, key| @naps.forget(name, key) }
      srand(job[:seed])
      call = @current = Call.new(job)
      invoke(@route, call, @naps, call.params)
      call.result
    rescue RoutingException => refusal
      call.refusal(refusal.reason)
    rescue LookUp => look_up
      { look_up: look_up.question }
    end

    # As Ruby would print it, but from the innermost line that is in a stored script.
    def describe(error)
      return error.message if error.is_a?(Loader::Unreadable)
      place = error.backtrace_locations&.find { |location| Loader.stored?(location.path) }
      where = place ? "#{place.path}:#{place.lineno}" : Loader.main
      "#{where}: #{error.message[0, 300]} (#{error.class})#{Legacy.method_hint(error)}"
    end
  end
end
