# As simple_routing, but a sips call goes only to NAPs that use TLS.
require 'base_routing'
require 'sips_routing'

class SimpleRoutingSbc < BaseRouting
  route_match :call_field_name => :called
  route_match :call_field_name => :calling
  route_match :call_field_name => :nap
  route_match :call_field_name => :private_address
  route_match :method => :match_nap_availability

  route_remap :call_field_name => :called, :route_field_name => :remapped_called
  route_remap :call_field_name => :calling, :route_field_name => :remapped_calling
  route_remap :call_field_name => :nap, :route_field_name => :remapped_nap
  route_remap :call_field_name => :private_address, :route_field_name => :remapped_private_address

  include SipsRouting
  after_remap_filter :method => :sips_routing
end

@@routing = SimpleRoutingSbc.new

def init_routes(routes)
  @@routing.init routes
end

def route(call, nap_list)
  @@routing.route call, nap_list
end
