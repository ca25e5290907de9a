module Trunkline
  # Finds what `require` names: a stored script, or else one of ours.
  module Loader
    class Unreadable < ScriptError; end

    NO_BREAK_SPACES = /[\u00a0\u2007\u202f]/
    DECLARED_ENCODING = /\A(?:#!.*\n)?[ \t]*#.*?coding[ \t]*[:=][ \t]*\K(?!binary|ascii-8bit)[\w.-]+/i

    class << self
      attr_reader :main

      # `required` are those that the main script names, itself or through another.
      def start(main, scripts, required)
        @main = main
        @faults = {}
        @loaded = { "base_routing" => true }
        @scripts = scripts.reject { |name, _| feature(name) == "base_routing" }
        @scripts.transform_values! { |source| with_plain_spaces(as_stored(source.delete_prefix("\ufeff"))) }
        @faults = @scripts.to_h { |name, source| [name, syntax_fault(name, source)] }.compact
        required.each { |name| raise Unreadable, @faults[name] if @faults[name] }
        provide(main)
        @faults.each { |name, fault| Trunkline.warning("#{fault}. No script requires it", name) }
      end

      def stored?(path) = @scripts&.key?(path)

      # As `require` answers, or nil if the name is none of ours.
      def provide(path)
        return unless @loaded
        wanted = feature(path)
        return false if @loaded[wanted]
        name = [path.to_s, "#{wanted}.rb", wanted].find { |candidate| stored?(candidate) }
        raise Unreadable, @faults[name] if @faults[name]
        return false if !name && Legacy::LIBRARIES.include?(wanted)
        source = name ? @scripts[name] : LIBRARY[wanted]
        return unless source || Standard.provides?(wanted)
        @loaded[wanted] = true
        source ? evaluate(source, name || "<trunkline>/#{wanted}.rb") : Standard.define(wanted)
        true
      end

      # Ruby 3 refuses a class variable at the top level, so the top level of a script is the body of Object.
      def evaluate(*)
        Object.class_eval(*)
      end

      private

      def feature(path) = path.to_s.delete_prefix("./").delete_suffix(".rb")

      def syntax_fault(name, source)
        verbose, $VERBOSE = $VERBOSE, nil
        RubyVM::InstructionSequence.compile(source, name)
        nil
      rescue SyntaxError => error
        text = error.message.gsub(/\e\[[\d;]*m/, "")
        line = text[/^> *(\d+) \|/, 1] || text[/:(\d+):/, 1]
        complaint = text[/^ +\| +\^~* (.*)/, 1] || text.lines.first.strip
        "#{name}:#{line}: syntax error: #{complaint}#{Legacy.syntax_hint(source.lines[line.to_i - 1].to_s)}"
      ensure
        $VERBOSE = verbose
      end

      # A stored script is UTF-8, whatever its file once was. Ruby takes a lone CR for a space.
      def as_stored(source)
        source = source.tr("\r", "\n") unless source.chomp.include?("\n")
        source.ascii_only? ? source : source.sub(DECLARED_ENCODING, "utf-8")
      end

      # A web page indents code with no-break spaces, which Ruby reads as letters. Those in strings stay.
      def with_plain_spaces(source)
        return source unless source.match?(NO_BREAK_SPACES)
        written = source.lines
        plain = written.map { |line| line.gsub(NO_BREAK_SPACES, " ") }
        result = plain.map(&:dup)
        each_string(plain.join) do |row, column, text|
          start = plain[row].byteslice(0, column).length
          text.each_line.with_index do |part, more|
            from = more.zero? ? start : 0
            result[row + more][from, part.length] = written[row + more][from, part.length]
          end
        end
        result.join
      end

      def each_string(source)
        require "ripper/core"
        lexer = Ripper.new(source)
        lexer.define_singleton_method(:on_tstring_content) { |text| yield lineno - 1, column, text }
        lexer.parse
      end
    end
  end
end

module Kernel
  alias require_library require

  def require(name)
    provided = Trunkline::Loader.provide(name)
    return provided unless provided.nil?
    raise LoadError, "scripts cannot reach JavaScript" if name.to_s.match?(%r{\Ajs(\z|[./])})
    require_library(name)
  end

  def require_relative(name)
    from = caller_locations(1, 1).first.path
    Trunkline::Loader.stored?(from) ? require(name) : require_library(File.expand_path(name, File.dirname(from)))
  end

  private :require, :require_relative
end

# RubyGems is off, for a quick start, and these parts of the standard library come as gems.
$LOAD_PATH.concat(Dir["/usr/local/lib/ruby/gems/*/gems/{base64,csv,matrix,observer,prime,rexml}-*/lib"])
