# What scripts written for Ruby 1.8 use, and Ruby has since removed. Nothing here changes what a modern script does.
Fixnum = Bignum = Integer
TRUE = true
FALSE = false
NIL = nil

# A string was a collection of its lines. It does not say so: Array("a") and *"a" would then split it.
class String
  BY_LINES = %i[
    to_a entries each_with_index map collect select find_all reject find detect grep inject any? all? sort sort_by min
    max member? zip
  ].freeze
  private_constant :BY_LINES

  private

  def method_missing(name, *arguments, &block)
    return each_line(*arguments, &block) if name == :each
    BY_LINES.include?(name) ? lines.send(name, *arguments, &block) : super
  end

  def respond_to_missing?(_name, _include_private) = false
end

class Hash
  alias index key
  alias indexes values_at
  alias indices values_at
end

class Array
  alias choice sample
  alias indexes values_at
  alias indices values_at
  def nitems = compact.size
end

module Enumerable
  def enum_with_index = each_with_index
  def enum_slice(size) = each_slice(size)
  def enum_cons(size) = each_cons(size)
end

module Kernel
  def taint = self
  def untaint = self
  def tainted? = false
end

def File.exists?(name) = exist?(name)

module Trunkline
  # Names the modern form of what cannot be supplied.
  module Legacy
    # Libraries whose work Ruby now does by itself.
    LIBRARIES = %w[jcode rubygems].freeze

    SYNTAX = {
      /^\s*(when|if|elsif|unless)\b.*[^:\s]\s*:(\s|$)/ => 'write "then" in place of the colon',
      /^\s*(while|until|for)\b.*[^:\s]\s*:(\s|$)/ => 'write "do" in place of the colon',
      /\{\s*(:\w+|"[^"]*"|'[^']*'|\d+)\s*,/ => "write a hash as { key => value }",
      /\w \([^()]*,/ => "leave out the space before the parenthesis",
      /\|[^|]*[@$]\w+[^|]*\|/ => "give the block a local parameter, and assign that",
      /\bretry\b/ => 'use "retry" only in a rescue clause, and otherwise a loop',
    }.freeze

    METHODS = { type: "class", id: "object_id", to_a: "Array(value)", "=~": "to_s =~" }.freeze

    def self.syntax_hint(line)
      _, advice = SYNTAX.find { |pattern, _| pattern.match?(line) }
      advice && "; this is Ruby 1.8, so #{advice}"
    end

    def self.method_hint(error)
      modern = error.is_a?(NoMethodError) && METHODS[error.name]
      modern ? "; if this is Ruby 1.8, write #{modern} in its place" : nil
    end
  end
end
