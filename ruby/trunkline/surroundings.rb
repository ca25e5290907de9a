# What a script has in place of a machine: a log, custom files and the gateway's time zone.
module Kernel
  def log_trace(level, text = level)
    $stdout.write("#{text}\n")
    nil
  end

  # No process can start, but WebAssembly's stand-ins for these would report success.
  %i[system spawn exec `].each do |name|
    define_method(name) { |*| raise NotImplementedError, "scripts cannot start processes" }
    module_function name
  end
end

# One of custom_files.
class DbFile
  class << self
    attr_writer :names

    def exist?(name) = @names&.include?(name) || false

    def get(name)
      raise ArgumentError, "#{name.inspect} is not in custom_files" unless exist?(name)
      new(name)
    end
  end

  def initialize(name)
    @name = name
  end

  def read = Trunkline::Host.ask(:file, name: @name)

  # Each row as a hash. A title is its key in lower case, with _ for spaces: "Called Number" is :called_number.
  def csv_parse(&block)
    titles, *rows = Trunkline::Host.ask(:file, name: @name, is_csv: true)
    keys = titles.map { |title| title.downcase.gsub(/[\s-]+/, "_").to_sym }
    rows.map! { |cells| keys.zip(cells).to_h }
    block ? rows.each(&block) : rows
  end
end

# File, and with it CSV, reads a custom file by its name.
File.singleton_class.prepend(Module.new do
  def exist?(name) = DbFile.exist?(name) || super
  def read(name, ...) = DbFile.exist?(name) ? DbFile.get(name).read : super
  def readlines(name, ...) = DbFile.exist?(name) ? DbFile.get(name).read.lines(...) : super
  def foreach(name, ...) = DbFile.exist?(name) ? DbFile.get(name).read.each_line(...) : super

  def open(name, *, **)
    return super unless DbFile.exist?(name)
    file = StringIO.new(DbFile.get(name).read.freeze)
    block_given? ? yield(file) : file
  end
end)

module Trunkline
  # WebAssembly has no zone but UTC, so all that means local time is given the offset of time_zone.
  module Zone
    DAY = 86_400

    def self.offset_at(time) = Host.ask(:utc_offset, at: time.to_i)

    # For a clock's reading, given as UTC. One that is repeated or skipped takes the offset from before the change.
    def self.offset_of(reading)
      offsets = [offset_at(reading - DAY), offset_at(reading + DAY)]
      offsets.find { |offset| offset_at(reading - offset) == offset } || offsets.first
    end

    module Times
      def now(**options) = super(in: options[:in] || Host.ask(:utc_offset))
      def at(time, *, **options) = options[:in] || time.is_a?(Time) ? super : super.localtime

      def new(*parts, **options)
        return now(**options) if parts.empty?
        return super if parts[6] && parts[6] != :dst && parts[6] != :std || options[:in]
        parts = parts.first(6)
        super(*parts, **options, in: Zone.offset_of(super(*parts, **options, in: "UTC")))
      end

      def local(*parts)
        reading = utc(*parts)
        (reading - Zone.offset_of(reading)).localtime
      end
      alias mktime local
    end

    module Conversions
      def localtime(offset = nil) = super(offset || Zone.offset_at(self))
      def getlocal(offset = nil) = super(offset || Zone.offset_at(self))
    end

    module Dates
      def today(start = Date::ITALY) = Time.now.to_date.new_start(start)
    end

    module DateTimes
      def now(start = Date::ITALY) = Time.now.to_datetime.new_start(start)
    end

    # Date and DateTime exist only once a script requires them.
    module Later
      private def inherited(subclass)
        super
        subclass.singleton_class.prepend(Dates) if subclass.name == "Date"
        subclass.singleton_class.prepend(DateTimes) if subclass.name == "DateTime"
      end
    end

    Time.singleton_class.prepend(Times)
    Time.prepend(Conversions)
    Object.extend(Later)
  end
end
