# The outgoing NAP with the lowest column prio, or else priority, goes first.
require 'base_routing'

class NapPriorityRouting < BaseRouting
  route_match :call_field_name => :called
  route_match :call_field_name => :calling
  route_match :call_field_name => :nap
  route_match :call_field_name => :private_address
  route_match :method => :match_nap_availability

  route_remap :call_field_name => :called, :route_field_name => :remapped_called
  route_remap :call_field_name => :calling, :route_field_name => :remapped_calling
  route_remap :call_field_name => :nap, :route_field_name => :remapped_nap
  route_remap :call_field_name => :private_address, :route_field_name => :remapped_private_address

  after_filter :method => :order_by_nap_priority

  # Equal routes keep their order, which is by priority and then weight.
  def order_by_nap_priority(params)
    params[:routes] = params[:routes].sort_by { |route| priority_of(params[:naps][route[:remapped_nap]] || {}) }
    params
  end

  def priority_of(columns)
    text = [columns[:prio], columns[:priority]].find { |value| value.to_s != "" }
    Float(text, :exception => false) || Float::INFINITY
  end
end

@@routing = NapPriorityRouting.new

def init_routes(routes)
  @@routing.init routes
end

def route(call, nap_list)
  @@routing.route call, nap_list
end
