# Each NAP goes first for the share of calls that its column percent_target gives.
require 'base_routing'

class PercentageRouting < BaseRouting
  route_match :call_field_name => :called
  route_match :call_field_name => :calling
  route_match :call_field_name => :nap
  route_match :call_field_name => :private_address
  route_match :method => :match_nap_availability

  route_remap :call_field_name => :called, :route_field_name => :remapped_called
  route_remap :call_field_name => :calling, :route_field_name => :remapped_calling
  route_remap :call_field_name => :nap, :route_field_name => :remapped_nap
  route_remap :call_field_name => :private_address, :route_field_name => :remapped_private_address

  route_order :method => :order_by_percentage

  # The share is the NAP's, however many routes lead to it.
  def order_by_percentage(routes, nap_list)
    draw_by_weight(routes) do |route|
      nap = nap_list[route[:remapped_nap]] || {}
      nap[:percent_target].to_f / routes.count { |other| other[:remapped_nap] == route[:remapped_nap] }
    end
  end
end

@@routing = PercentageRouting.new

def init_routes(routes)
  @@routing.init routes
end

def route(call, nap_list)
  @@routing.route call, nap_list
end
