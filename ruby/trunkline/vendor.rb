module Trunkline
  # Under vendor_script_values, what JSON cannot carry. src/routing/ruby/vendor-values.ts does the rest.
  module Vendor
    # sip_header. The vendor documents it both as lines of Name:value and as a hash, so it is both.
    class Headers < String
      NAME = /\A[\w.!%*+`'~-]+\z/

      def [](*key)
        return super unless name?(key)
        found = pairs.select { |name, _| name.casecmp?(key[0].to_s) }
        found.empty? ? nil : found.map(&:last).join(", ")
      end

      def []=(*key, value)
        name?(key) ? store(key[0], value) : super
      end

      # A line break in a value would begin another header.
      def store(name, value)
        added = Array(value).map { |each| [name, each.to_s.gsub(/[\r\n]+/, " ")] }
        write(pairs.reject { |other, _| other.casecmp?(name.to_s) } + added)
        value
      end

      def delete(*key) = name?(key) ? self[key[0]].tap { store(key[0], nil) } : super

      def fetch(name, *default, &block) = self[name] || {}.fetch(name, *default, &block)
      def key?(name) = !self[name].nil?
      alias has_key? key?
      def keys = pairs.map(&:first).uniq(&:downcase)
      def values = to_h.values
      def to_h(&) = keys.to_h { |name| [name, self[name]] }.to_h(&)
      def update(other) = tap { other.to_h.each { |name, value| store(name, value) } }
      alias merge! update
      def merge(other) = dup.update(other)
      def delete_if = write(pairs.reject { |name, value| yield name, value })
      alias reject! delete_if
      def keep_if = write(pairs.select { |name, value| yield name, value })
      alias select! keep_if
      def +(other) = Headers.new(super)

      %i[each_pair each_key each_value].each { |name| define_method(name) { |&block| to_h.send(name, &block) } }

      # A block with two parameters gets names and values, and one with a single parameter lines.
      %i[each map collect select reject find any? all?].each do |name|
        define_method(name) { |&block| (block&.arity == 2 ? to_h : lines).send(name, &block) }
      end

      private

      def name?(key) = key.size == 1 && (key[0].is_a?(Symbol) || (key[0].is_a?(String) && NAME.match?(key[0])))
      def pairs = lines.select { |line| line.include?(":") }.map { |line| line.split(":", 2).map(&:strip) }
      def write(pairs) = replace(pairs.map { |pair| pair.join(":") }.join("\n"))
    end

    # uui. As in Ruby 1.8, an index gives a byte.
    class Bytes < String
      def [](*at) = at.size == 1 && at[0].is_a?(Integer) ? getbyte(at[0]) : super

      def []=(*at, value)
        value.is_a?(Integer) ? setbyte(at[0], value) : super(*at, value.b)
      end

      def ==(other) = other.is_a?(String) && super(other.b)
      def +(other) = Bytes.new(super(other.b))
      def <<(other) = super(other.is_a?(String) ? other.b : other)
    end

    class << self
      def take_in(call, params)
        [params[:bridge], params[:transfer]].each do |values|
          values[:uui] = Bytes.new([values[:uui]].pack("H*")) if values&.key?(:uui)
        end
        [call, params[:transfer]].each { |values| wrap_headers(values) if values }
      end

      # After each filter too, since one may have put plain text there.
      def wrap_headers(values)
        values[:sip_header] = Headers.new(values[:sip_header]) if values[:sip_header].instance_of?(String)
      end

      def give_back(settings)
        settings.delete(:contacts)
        settings.delete(:transfer)
        uui = settings.dig(:bridge, :uui)
        settings[:bridge] = settings[:bridge].merge(uui: uui.unpack1("H*")) if uui.is_a?(String)
        settings
      end
    end
  end
end
