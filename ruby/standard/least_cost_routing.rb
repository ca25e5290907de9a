# The cheapest route goes first, by its NAP's rate deck or else by the cost columns.
require 'base_routing'

class LeastCostRouting < BaseRouting
  route_match :call_field_name => :called
  route_match :call_field_name => :calling
  route_match :call_field_name => :nap
  route_match :call_field_name => :private_address
  route_match :method => :match_nap_availability

  route_remap :call_field_name => :called, :route_field_name => :remapped_called
  route_remap :call_field_name => :calling, :route_field_name => :remapped_calling
  route_remap :call_field_name => :nap, :route_field_name => :remapped_nap
  route_remap :call_field_name => :private_address, :route_field_name => :remapped_private_address

  route_order :method => :order_by_least_cost
end

@@routing = LeastCostRouting.new

def init_routes(routes)
  @@routing.init routes
end

def route(call, nap_list)
  @@routing.route call, nap_list
end
