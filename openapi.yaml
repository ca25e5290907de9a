# Made by "npm run generate".
openapi: 3.1.0
info:
  title: Trunkline
  version: 0.1.0
  description: A VoIP gateway whose whole configuration is a REST tree. A body may also be YAML, under a YAML Content-Type.
  license:
    name: MIT
    identifier: MIT
servers:
  - url: /
security:
  - basic: []
  - cookie: []
  - token: []
tags:
  - name: user_groups
    description: The collection user_groups.
  - name: users
    description: The collection users.
  - name: tokens
    description: The collection tokens.
  - name: login_servers
    description: The collection login_servers.
  - name: configurations
    description: The collection configurations.
  - name: gateways
    description: The collection gateways.
  - name: profiles
    description: The collection profiles.
  - name: sip_stacks
    description: The collection sip_stacks.
  - name: sip_transport_servers
    description: The collection sip_transport_servers.
  - name: host_port_ranges
    description: The collection host_port_ranges.
  - name: certificates
    description: The collection certificates.
  - name: tls_profiles
    description: The collection tls_profiles.
  - name: sip_header_manipulation_cfgs
    description: The collection sip_header_manipulation_cfgs.
  - name: naps
    description: The collection naps.
  - name: nap_columns
    description: The collection nap_columns.
  - name: nap_columns_values
    description: The collection nap_columns_values.
  - name: sip_registration_domains
    description: The collection sip_registration_domains.
  - name: sip_registration_registrars
    description: The collection sip_registration_registrars.
  - name: sip_registration_users
    description: The collection sip_registration_users.
  - name: number_rules
    description: The collection number_rules.
  - name: route_columns
    description: The collection route_columns.
  - name: routes
    description: The collection routes.
  - name: route_tests
    description: The collection route_tests.
  - name: route_rules
    description: The collection route_rules.
  - name: routing_scripts
    description: The collection routing_scripts.
  - name: file_dbs
    description: The collection file_dbs.
  - name: routesets_digitmaps
    description: The collection routesets_digitmaps.
  - name: routesets_definitions
    description: The collection routesets_definitions.
  - name: custom_files
    description: The collection custom_files.
  - name: rate_decks
    description: The collection rate_decks.
  - name: radius_dictionaries
    description: The collection radius_dictionaries.
  - name: audio_prompts
    description: The collection audio_prompts.
  - name: dns_groups
    description: The collection dns_groups.
  - name: number_registries
    description: The collection number_registries.
  - name: registry_numbers
    description: The collection registry_numbers.
  - name: radius_clients
    description: The collection radius_clients.
  - name: radius_servers
    description: The collection radius_servers.
  - name: h248_stacks
    description: The collection h248_stacks.
  - name: systems
    description: The collection systems.
  - name: automatic_updates
    description: The collection automatic_updates.
  - name: operations
    description: Requests beyond reading and editing the tree.
paths:
  /user_groups:
    get:
      operationId: get_user_groups
      summary: List user_groups
      description: Needs a right in the section users.
      tags:
        - user_groups
      parameters:
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/offset"
        - $ref: "#/components/parameters/filter"
        - $ref: "#/components/parameters/called"
        - $ref: "#/components/parameters/sort"
        - $ref: "#/components/parameters/format"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
            X-Total-Count:
              description: How many members fit, on all pages.
              schema:
                type: integer
          content:
            application/json:
              schema:
                type: object
                properties:
                  "***meta***":
                    type: object
                    additionalProperties: true
                additionalProperties:
                  $ref: "#/components/schemas/PartialUserGroup"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_user_groups
      summary: Change several user_groups
      description: Needs a right in the section users.
      tags:
        - user_groups
      parameters:
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties:
                $ref: "#/components/schemas/PartialUserGroup"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_user_groups
      summary: Add to user_groups
      description: Needs a right in the section users.
      tags:
        - user_groups
      parameters:
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialUserGroup"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /user_groups/{user_group}:
    get:
      operationId: get_user_groups_one
      summary: Read one of user_groups; the name new gives the defaults
      description: Needs a right in the section users.
      tags:
        - user_groups
      parameters:
        - name: user_group
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/UserGroup"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_user_groups_one
      summary: Change or rename one of user_groups
      description: Needs a right in the section users.
      tags:
        - user_groups
      parameters:
        - name: user_group
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialUserGroup"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_user_groups_one
      summary: Add to user_groups under this name
      description: Needs a right in the section users.
      tags:
        - user_groups
      parameters:
        - name: user_group
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialUserGroup"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    delete:
      operationId: delete_user_groups_one
      summary: Delete one of user_groups
      description: Needs a right in the section users.
      tags:
        - user_groups
      parameters:
        - name: user_group
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /users:
    get:
      operationId: get_users
      summary: List users
      description: Needs a right in the section users.
      tags:
        - users
      parameters:
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/offset"
        - $ref: "#/components/parameters/filter"
        - $ref: "#/components/parameters/called"
        - $ref: "#/components/parameters/sort"
        - $ref: "#/components/parameters/format"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
            X-Total-Count:
              description: How many members fit, on all pages.
              schema:
                type: integer
          content:
            application/json:
              schema:
                type: object
                properties:
                  "***meta***":
                    type: object
                    additionalProperties: true
                additionalProperties:
                  $ref: "#/components/schemas/PartialUser"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_users
      summary: Change several users
      description: Needs a right in the section users.
      tags:
        - users
      parameters:
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties:
                $ref: "#/components/schemas/PartialUser"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_users
      summary: Add to users
      description: Needs a right in the section users.
      tags:
        - users
      parameters:
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialUser"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /users/{user}:
    get:
      operationId: get_users_one
      summary: Read one of users; the name new gives the defaults
      description: Needs a right in the section users.
      tags:
        - users
      parameters:
        - name: user
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/User"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_users_one
      summary: Change or rename one of users
      description: Needs a right in the section users.
      tags:
        - users
      parameters:
        - name: user
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialUser"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_users_one
      summary: Add to users under this name
      description: Needs a right in the section users.
      tags:
        - users
      parameters:
        - name: user
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialUser"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    delete:
      operationId: delete_users_one
      summary: Delete one of users
      description: Needs a right in the section users.
      tags:
        - users
      parameters:
        - name: user
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /tokens:
    get:
      operationId: get_tokens
      summary: List tokens
      description: Needs a right in the section users.
      tags:
        - tokens
      parameters:
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/offset"
        - $ref: "#/components/parameters/filter"
        - $ref: "#/components/parameters/called"
        - $ref: "#/components/parameters/sort"
        - $ref: "#/components/parameters/format"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
            X-Total-Count:
              description: How many members fit, on all pages.
              schema:
                type: integer
          content:
            application/json:
              schema:
                type: object
                properties:
                  "***meta***":
                    type: object
                    additionalProperties: true
                additionalProperties:
                  $ref: "#/components/schemas/PartialToken"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_tokens
      summary: Create a token, and show it once
      description: Needs Read/Write in the section users.
      tags:
        - operations
      parameters: []
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                name:
                  type: string
                  maxLength: 1024
                  format: name
                  description: Name of this token, such as ci-apply. The audit log shows it as token:NAME.
                  x-default: ""
                user_group:
                  type: string
                  maxLength: 1024
                  format: line
                  description: Group whose rights this token has.
                  x-refers-to: /user_groups
                  minLength: 1
                  x-default: nobody
                expires:
                  type: string
                  maxLength: 1024
                  format: time
                  description: "When it stops working: a time, or on creation a duration such as 90 days. Empty is never."
                  x-default: ""
                created_by:
                  type: string
                  maxLength: 1024
                  format: line
                  description: The user or token that created this token.
                  readOnly: true
                  x-default: ""
                token:
                  type: string
                  maxLength: 1024
                  format: line
                  description: The value to send as a Bearer token. It is shown once, in the reply that creates it. Only its hash is stored.
                  readOnly: true
                  x-secret: kept
                  x-default: ""
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties: false
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required:
                  - message
                  - token
                properties:
                  message:
                    type: string
                  token:
                    type: string
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /tokens/{token}:
    get:
      operationId: get_tokens_one
      summary: Read one of tokens; the name new gives the defaults
      description: Needs a right in the section users.
      tags:
        - tokens
      parameters:
        - name: token
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Token"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_tokens_one
      summary: Change or rename one of tokens
      description: Needs a right in the section users.
      tags:
        - tokens
      parameters:
        - name: token
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialToken"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    delete:
      operationId: delete_tokens_one
      summary: Delete one of tokens
      description: Needs a right in the section users.
      tags:
        - tokens
      parameters:
        - name: token
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /login_servers:
    get:
      operationId: get_login_servers
      summary: List login_servers
      description: Needs a right in the section users.
      tags:
        - login_servers
      parameters:
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/offset"
        - $ref: "#/components/parameters/filter"
        - $ref: "#/components/parameters/called"
        - $ref: "#/components/parameters/sort"
        - $ref: "#/components/parameters/format"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
            X-Total-Count:
              description: How many members fit, on all pages.
              schema:
                type: integer
          content:
            application/json:
              schema:
                type: object
                properties:
                  "***meta***":
                    type: object
                    additionalProperties: true
                additionalProperties:
                  $ref: "#/components/schemas/PartialLoginServer"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_login_servers
      summary: Change several login_servers
      description: Needs a right in the section users.
      tags:
        - login_servers
      parameters:
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties:
                $ref: "#/components/schemas/PartialLoginServer"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_login_servers
      summary: Add to login_servers
      description: Needs a right in the section users.
      tags:
        - login_servers
      parameters:
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialLoginServer"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /login_servers/{login_server}:
    get:
      operationId: get_login_servers_one
      summary: Read one of login_servers; the name new gives the defaults
      description: Needs a right in the section users.
      tags:
        - login_servers
      parameters:
        - name: login_server
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/LoginServer"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_login_servers_one
      summary: Change or rename one of login_servers
      description: Needs a right in the section users.
      tags:
        - login_servers
      parameters:
        - name: login_server
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialLoginServer"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_login_servers_one
      summary: Add to login_servers under this name
      description: Needs a right in the section users.
      tags:
        - login_servers
      parameters:
        - name: login_server
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialLoginServer"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    delete:
      operationId: delete_login_servers_one
      summary: Delete one of login_servers
      description: Needs a right in the section users.
      tags:
        - login_servers
      parameters:
        - name: login_server
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations:
    get:
      operationId: get_configurations
      summary: List configurations
      description: Needs a right in the section configurations.
      tags:
        - configurations
      parameters:
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/offset"
        - $ref: "#/components/parameters/filter"
        - $ref: "#/components/parameters/called"
        - $ref: "#/components/parameters/sort"
        - $ref: "#/components/parameters/format"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
            X-Total-Count:
              description: How many members fit, on all pages.
              schema:
                type: integer
          content:
            application/json:
              schema:
                type: object
                properties:
                  "***meta***":
                    type: object
                    additionalProperties: true
                additionalProperties:
                  $ref: "#/components/schemas/PartialConfiguration"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations
      summary: Change several configurations
      description: Needs a right in the section configurations.
      tags:
        - configurations
      parameters:
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties:
                $ref: "#/components/schemas/PartialConfiguration"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_configurations
      summary: Add to configurations
      description: Needs a right in the section configurations.
      tags:
        - configurations
      parameters:
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialConfiguration"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}:
    get:
      operationId: get_configurations_one
      summary: Read one of configurations; the name new gives the defaults
      description: Needs a right in the section configurations.
      tags:
        - configurations
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Configuration"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations_one
      summary: Change or rename one of configurations
      description: Needs a right in the section configurations.
      tags:
        - configurations
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialConfiguration"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_configurations_one
      summary: Add to configurations under this name
      description: Needs a right in the section configurations.
      tags:
        - configurations
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialConfiguration"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    delete:
      operationId: delete_configurations_one
      summary: Delete one of configurations
      description: Needs a right in the section configurations.
      tags:
        - configurations
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/gateways:
    get:
      operationId: get_configurations_one_gateways
      summary: List gateways
      description: Needs a right in the section gateway.
      tags:
        - gateways
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/offset"
        - $ref: "#/components/parameters/filter"
        - $ref: "#/components/parameters/called"
        - $ref: "#/components/parameters/sort"
        - $ref: "#/components/parameters/format"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
            X-Total-Count:
              description: How many members fit, on all pages.
              schema:
                type: integer
          content:
            application/json:
              schema:
                type: object
                properties:
                  "***meta***":
                    type: object
                    additionalProperties: true
                additionalProperties:
                  $ref: "#/components/schemas/PartialGateway"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations_one_gateways
      summary: Change several gateways
      description: Needs a right in the section gateway.
      tags:
        - gateways
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties:
                $ref: "#/components/schemas/PartialGateway"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_configurations_one_gateways
      summary: Add to gateways
      description: Needs a right in the section gateway.
      tags:
        - gateways
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialGateway"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/gateways/{gateway}:
    get:
      operationId: get_configurations_one_gateways_one
      summary: Read one of gateways; the name new gives the defaults
      description: Needs a right in the section gateway.
      tags:
        - gateways
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: gateway
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Gateway"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations_one_gateways_one
      summary: Change or rename one of gateways
      description: Needs a right in the section gateway.
      tags:
        - gateways
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: gateway
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialGateway"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_configurations_one_gateways_one
      summary: Add to gateways under this name
      description: Needs a right in the section gateway.
      tags:
        - gateways
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: gateway
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialGateway"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    delete:
      operationId: delete_configurations_one_gateways_one
      summary: Delete one of gateways
      description: Needs a right in the section gateway.
      tags:
        - gateways
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: gateway
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/profiles:
    get:
      operationId: get_configurations_one_profiles
      summary: List profiles
      description: Needs a right in the section profiles.
      tags:
        - profiles
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/offset"
        - $ref: "#/components/parameters/filter"
        - $ref: "#/components/parameters/called"
        - $ref: "#/components/parameters/sort"
        - $ref: "#/components/parameters/format"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
            X-Total-Count:
              description: How many members fit, on all pages.
              schema:
                type: integer
          content:
            application/json:
              schema:
                type: object
                properties:
                  "***meta***":
                    type: object
                    additionalProperties: true
                additionalProperties:
                  $ref: "#/components/schemas/PartialProfile"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations_one_profiles
      summary: Change several profiles
      description: Needs a right in the section profiles.
      tags:
        - profiles
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties:
                $ref: "#/components/schemas/PartialProfile"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_configurations_one_profiles
      summary: Add to profiles
      description: Needs a right in the section profiles.
      tags:
        - profiles
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialProfile"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/profiles/{profile}:
    get:
      operationId: get_configurations_one_profiles_one
      summary: Read one of profiles; the name new gives the defaults
      description: Needs a right in the section profiles.
      tags:
        - profiles
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: profile
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Profile"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations_one_profiles_one
      summary: Change or rename one of profiles
      description: Needs a right in the section profiles.
      tags:
        - profiles
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: profile
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialProfile"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_configurations_one_profiles_one
      summary: Add to profiles under this name
      description: Needs a right in the section profiles.
      tags:
        - profiles
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: profile
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialProfile"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    delete:
      operationId: delete_configurations_one_profiles_one
      summary: Delete one of profiles
      description: Needs a right in the section profiles.
      tags:
        - profiles
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: profile
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/sip_stacks:
    get:
      operationId: get_configurations_one_sip_stacks
      summary: List sip_stacks
      description: Needs a right in the section sip.
      tags:
        - sip_stacks
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/offset"
        - $ref: "#/components/parameters/filter"
        - $ref: "#/components/parameters/called"
        - $ref: "#/components/parameters/sort"
        - $ref: "#/components/parameters/format"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
            X-Total-Count:
              description: How many members fit, on all pages.
              schema:
                type: integer
          content:
            application/json:
              schema:
                type: object
                properties:
                  "***meta***":
                    type: object
                    additionalProperties: true
                additionalProperties:
                  $ref: "#/components/schemas/PartialSIPStack"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations_one_sip_stacks
      summary: Change several sip_stacks
      description: Needs a right in the section sip.
      tags:
        - sip_stacks
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties:
                $ref: "#/components/schemas/PartialSIPStack"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_configurations_one_sip_stacks
      summary: Add to sip_stacks
      description: Needs a right in the section sip.
      tags:
        - sip_stacks
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialSIPStack"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/sip_stacks/{sip_stack}:
    get:
      operationId: get_configurations_one_sip_stacks_one
      summary: Read one of sip_stacks; the name new gives the defaults
      description: Needs a right in the section sip.
      tags:
        - sip_stacks
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: sip_stack
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/SIPStack"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations_one_sip_stacks_one
      summary: Change or rename one of sip_stacks
      description: Needs a right in the section sip.
      tags:
        - sip_stacks
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: sip_stack
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialSIPStack"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_configurations_one_sip_stacks_one
      summary: Add to sip_stacks under this name
      description: Needs a right in the section sip.
      tags:
        - sip_stacks
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: sip_stack
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialSIPStack"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    delete:
      operationId: delete_configurations_one_sip_stacks_one
      summary: Delete one of sip_stacks
      description: Needs a right in the section sip.
      tags:
        - sip_stacks
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: sip_stack
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/sip_stacks/{sip_stack}/sip_transport_servers:
    get:
      operationId: get_configurations_one_sip_stacks_one_sip_transport_servers
      summary: List sip_transport_servers
      description: Needs a right in the section sip.
      tags:
        - sip_transport_servers
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: sip_stack
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/offset"
        - $ref: "#/components/parameters/filter"
        - $ref: "#/components/parameters/called"
        - $ref: "#/components/parameters/sort"
        - $ref: "#/components/parameters/format"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
            X-Total-Count:
              description: How many members fit, on all pages.
              schema:
                type: integer
          content:
            application/json:
              schema:
                type: object
                properties:
                  "***meta***":
                    type: object
                    additionalProperties: true
                additionalProperties:
                  $ref: "#/components/schemas/PartialTransportServer"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations_one_sip_stacks_one_sip_transport_servers
      summary: Change several sip_transport_servers
      description: Needs a right in the section sip.
      tags:
        - sip_transport_servers
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: sip_stack
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties:
                $ref: "#/components/schemas/PartialTransportServer"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_configurations_one_sip_stacks_one_sip_transport_servers
      summary: Add to sip_transport_servers
      description: Needs a right in the section sip.
      tags:
        - sip_transport_servers
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: sip_stack
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialTransportServer"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/sip_stacks/{sip_stack}/sip_transport_servers/{sip_transport_server}:
    get:
      operationId: get_configurations_one_sip_stacks_one_sip_transport_servers_one
      summary: Read one of sip_transport_servers; the name new gives the defaults
      description: Needs a right in the section sip.
      tags:
        - sip_transport_servers
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: sip_stack
          in: path
          required: true
          schema:
            type: string
        - name: sip_transport_server
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/TransportServer"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations_one_sip_stacks_one_sip_transport_servers_one
      summary: Change or rename one of sip_transport_servers
      description: Needs a right in the section sip.
      tags:
        - sip_transport_servers
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: sip_stack
          in: path
          required: true
          schema:
            type: string
        - name: sip_transport_server
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialTransportServer"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_configurations_one_sip_stacks_one_sip_transport_servers_one
      summary: Add to sip_transport_servers under this name
      description: Needs a right in the section sip.
      tags:
        - sip_transport_servers
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: sip_stack
          in: path
          required: true
          schema:
            type: string
        - name: sip_transport_server
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialTransportServer"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    delete:
      operationId: delete_configurations_one_sip_stacks_one_sip_transport_servers_one
      summary: Delete one of sip_transport_servers
      description: Needs a right in the section sip.
      tags:
        - sip_transport_servers
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: sip_stack
          in: path
          required: true
          schema:
            type: string
        - name: sip_transport_server
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/host_port_ranges:
    get:
      operationId: get_configurations_one_host_port_ranges
      summary: List host_port_ranges
      description: Needs a right in the section ip_interfaces.
      tags:
        - host_port_ranges
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/offset"
        - $ref: "#/components/parameters/filter"
        - $ref: "#/components/parameters/called"
        - $ref: "#/components/parameters/sort"
        - $ref: "#/components/parameters/format"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
            X-Total-Count:
              description: How many members fit, on all pages.
              schema:
                type: integer
          content:
            application/json:
              schema:
                type: object
                properties:
                  "***meta***":
                    type: object
                    additionalProperties: true
                additionalProperties:
                  $ref: "#/components/schemas/PartialPortRange"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations_one_host_port_ranges
      summary: Change several host_port_ranges
      description: Needs a right in the section ip_interfaces.
      tags:
        - host_port_ranges
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties:
                $ref: "#/components/schemas/PartialPortRange"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_configurations_one_host_port_ranges
      summary: Add to host_port_ranges
      description: Needs a right in the section ip_interfaces.
      tags:
        - host_port_ranges
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialPortRange"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/host_port_ranges/{host_port_range}:
    get:
      operationId: get_configurations_one_host_port_ranges_one
      summary: Read one of host_port_ranges; the name new gives the defaults
      description: Needs a right in the section ip_interfaces.
      tags:
        - host_port_ranges
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: host_port_range
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/PortRange"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations_one_host_port_ranges_one
      summary: Change or rename one of host_port_ranges
      description: Needs a right in the section ip_interfaces.
      tags:
        - host_port_ranges
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: host_port_range
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialPortRange"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_configurations_one_host_port_ranges_one
      summary: Add to host_port_ranges under this name
      description: Needs a right in the section ip_interfaces.
      tags:
        - host_port_ranges
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: host_port_range
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialPortRange"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    delete:
      operationId: delete_configurations_one_host_port_ranges_one
      summary: Delete one of host_port_ranges
      description: Needs a right in the section ip_interfaces.
      tags:
        - host_port_ranges
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: host_port_range
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/certificates:
    get:
      operationId: get_configurations_one_certificates
      summary: List certificates
      description: Needs a right in the section sip.
      tags:
        - certificates
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/offset"
        - $ref: "#/components/parameters/filter"
        - $ref: "#/components/parameters/called"
        - $ref: "#/components/parameters/sort"
        - $ref: "#/components/parameters/format"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
            X-Total-Count:
              description: How many members fit, on all pages.
              schema:
                type: integer
          content:
            application/json:
              schema:
                type: object
                properties:
                  "***meta***":
                    type: object
                    additionalProperties: true
                additionalProperties:
                  $ref: "#/components/schemas/PartialCertificate"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations_one_certificates
      summary: Change several certificates
      description: Needs a right in the section sip.
      tags:
        - certificates
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties:
                $ref: "#/components/schemas/PartialCertificate"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_configurations_one_certificates
      summary: Add to certificates
      description: Needs a right in the section sip.
      tags:
        - certificates
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialCertificate"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/certificates/{certificate}:
    get:
      operationId: get_configurations_one_certificates_one
      summary: Read one of certificates; the name new gives the defaults
      description: Needs a right in the section sip.
      tags:
        - certificates
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: certificate
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Certificate"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations_one_certificates_one
      summary: Change or rename one of certificates
      description: Needs a right in the section sip.
      tags:
        - certificates
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: certificate
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialCertificate"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_configurations_one_certificates_one
      summary: Add to certificates under this name
      description: Needs a right in the section sip.
      tags:
        - certificates
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: certificate
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialCertificate"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    delete:
      operationId: delete_configurations_one_certificates_one
      summary: Delete one of certificates
      description: Needs a right in the section sip.
      tags:
        - certificates
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: certificate
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/tls_profiles:
    get:
      operationId: get_configurations_one_tls_profiles
      summary: List tls_profiles
      description: Needs a right in the section sip.
      tags:
        - tls_profiles
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/offset"
        - $ref: "#/components/parameters/filter"
        - $ref: "#/components/parameters/called"
        - $ref: "#/components/parameters/sort"
        - $ref: "#/components/parameters/format"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
            X-Total-Count:
              description: How many members fit, on all pages.
              schema:
                type: integer
          content:
            application/json:
              schema:
                type: object
                properties:
                  "***meta***":
                    type: object
                    additionalProperties: true
                additionalProperties:
                  $ref: "#/components/schemas/PartialTLSProfile"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations_one_tls_profiles
      summary: Change several tls_profiles
      description: Needs a right in the section sip.
      tags:
        - tls_profiles
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties:
                $ref: "#/components/schemas/PartialTLSProfile"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_configurations_one_tls_profiles
      summary: Add to tls_profiles
      description: Needs a right in the section sip.
      tags:
        - tls_profiles
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialTLSProfile"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/tls_profiles/{tls_profile}:
    get:
      operationId: get_configurations_one_tls_profiles_one
      summary: Read one of tls_profiles; the name new gives the defaults
      description: Needs a right in the section sip.
      tags:
        - tls_profiles
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: tls_profile
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/TLSProfile"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations_one_tls_profiles_one
      summary: Change or rename one of tls_profiles
      description: Needs a right in the section sip.
      tags:
        - tls_profiles
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: tls_profile
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialTLSProfile"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_configurations_one_tls_profiles_one
      summary: Add to tls_profiles under this name
      description: Needs a right in the section sip.
      tags:
        - tls_profiles
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: tls_profile
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialTLSProfile"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    delete:
      operationId: delete_configurations_one_tls_profiles_one
      summary: Delete one of tls_profiles
      description: Needs a right in the section sip.
      tags:
        - tls_profiles
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: tls_profile
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/sip_header_manipulation_cfgs:
    get:
      operationId: get_configurations_one_sip_header_manipulation_cfgs
      summary: List sip_header_manipulation_cfgs
      description: Needs a right in the section sip.
      tags:
        - sip_header_manipulation_cfgs
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/offset"
        - $ref: "#/components/parameters/filter"
        - $ref: "#/components/parameters/called"
        - $ref: "#/components/parameters/sort"
        - $ref: "#/components/parameters/format"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
            X-Total-Count:
              description: How many members fit, on all pages.
              schema:
                type: integer
          content:
            application/json:
              schema:
                type: object
                properties:
                  "***meta***":
                    type: object
                    additionalProperties: true
                additionalProperties:
                  $ref: "#/components/schemas/PartialHeaderRuleSet"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations_one_sip_header_manipulation_cfgs
      summary: Change several sip_header_manipulation_cfgs
      description: Needs a right in the section sip.
      tags:
        - sip_header_manipulation_cfgs
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties:
                $ref: "#/components/schemas/PartialHeaderRuleSet"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_configurations_one_sip_header_manipulation_cfgs
      summary: Add to sip_header_manipulation_cfgs
      description: Needs a right in the section sip.
      tags:
        - sip_header_manipulation_cfgs
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialHeaderRuleSet"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/sip_header_manipulation_cfgs/{sip_header_manipulation_cfg}:
    get:
      operationId: get_configurations_one_sip_header_manipulation_cfgs_one
      summary: Read one of sip_header_manipulation_cfgs; the name new gives the defaults
      description: Needs a right in the section sip.
      tags:
        - sip_header_manipulation_cfgs
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: sip_header_manipulation_cfg
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/HeaderRuleSet"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations_one_sip_header_manipulation_cfgs_one
      summary: Change or rename one of sip_header_manipulation_cfgs
      description: Needs a right in the section sip.
      tags:
        - sip_header_manipulation_cfgs
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: sip_header_manipulation_cfg
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialHeaderRuleSet"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_configurations_one_sip_header_manipulation_cfgs_one
      summary: Add to sip_header_manipulation_cfgs under this name
      description: Needs a right in the section sip.
      tags:
        - sip_header_manipulation_cfgs
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: sip_header_manipulation_cfg
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialHeaderRuleSet"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    delete:
      operationId: delete_configurations_one_sip_header_manipulation_cfgs_one
      summary: Delete one of sip_header_manipulation_cfgs
      description: Needs a right in the section sip.
      tags:
        - sip_header_manipulation_cfgs
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: sip_header_manipulation_cfg
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/naps:
    get:
      operationId: get_configurations_one_naps
      summary: List naps
      description: Needs a right in the section naps.
      tags:
        - naps
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/offset"
        - $ref: "#/components/parameters/filter"
        - $ref: "#/components/parameters/called"
        - $ref: "#/components/parameters/sort"
        - $ref: "#/components/parameters/format"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
            X-Total-Count:
              description: How many members fit, on all pages.
              schema:
                type: integer
          content:
            application/json:
              schema:
                type: object
                properties:
                  "***meta***":
                    type: object
                    additionalProperties: true
                additionalProperties:
                  $ref: "#/components/schemas/PartialNAP"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations_one_naps
      summary: Change several naps
      description: Needs a right in the section naps.
      tags:
        - naps
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties:
                $ref: "#/components/schemas/PartialNAP"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_configurations_one_naps
      summary: Add to naps
      description: Needs a right in the section naps.
      tags:
        - naps
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialNAP"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/naps/{nap}:
    get:
      operationId: get_configurations_one_naps_one
      summary: Read one of naps; the name new gives the defaults
      description: Needs a right in the section naps.
      tags:
        - naps
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: nap
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/NAP"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations_one_naps_one
      summary: Change or rename one of naps
      description: Needs a right in the section naps.
      tags:
        - naps
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: nap
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialNAP"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_configurations_one_naps_one
      summary: Add to naps under this name
      description: Needs a right in the section naps.
      tags:
        - naps
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: nap
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialNAP"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    delete:
      operationId: delete_configurations_one_naps_one
      summary: Delete one of naps
      description: Needs a right in the section naps.
      tags:
        - naps
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: nap
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/nap_columns:
    get:
      operationId: get_configurations_one_nap_columns
      summary: List nap_columns
      description: Needs a right in the section nap_columns.
      tags:
        - nap_columns
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/offset"
        - $ref: "#/components/parameters/filter"
        - $ref: "#/components/parameters/called"
        - $ref: "#/components/parameters/sort"
        - $ref: "#/components/parameters/format"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
            X-Total-Count:
              description: How many members fit, on all pages.
              schema:
                type: integer
          content:
            application/json:
              schema:
                type: object
                properties:
                  "***meta***":
                    type: object
                    additionalProperties: true
                additionalProperties:
                  $ref: "#/components/schemas/PartialNAPColumn"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations_one_nap_columns
      summary: Change several nap_columns
      description: Needs a right in the section nap_columns.
      tags:
        - nap_columns
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties:
                $ref: "#/components/schemas/PartialNAPColumn"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_configurations_one_nap_columns
      summary: Add to nap_columns
      description: Needs a right in the section nap_columns.
      tags:
        - nap_columns
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialNAPColumn"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/nap_columns/{nap_column}:
    get:
      operationId: get_configurations_one_nap_columns_one
      summary: Read one of nap_columns; the name new gives the defaults
      description: Needs a right in the section nap_columns.
      tags:
        - nap_columns
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: nap_column
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/NAPColumn"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations_one_nap_columns_one
      summary: Change or rename one of nap_columns
      description: Needs a right in the section nap_columns.
      tags:
        - nap_columns
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: nap_column
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialNAPColumn"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_configurations_one_nap_columns_one
      summary: Add to nap_columns under this name
      description: Needs a right in the section nap_columns.
      tags:
        - nap_columns
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: nap_column
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialNAPColumn"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    delete:
      operationId: delete_configurations_one_nap_columns_one
      summary: Delete one of nap_columns
      description: Needs a right in the section nap_columns.
      tags:
        - nap_columns
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: nap_column
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/nap_columns_values:
    get:
      operationId: get_configurations_one_nap_columns_values
      summary: List nap_columns_values
      description: Needs a right in the section nap_columns.
      tags:
        - nap_columns_values
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/offset"
        - $ref: "#/components/parameters/filter"
        - $ref: "#/components/parameters/called"
        - $ref: "#/components/parameters/sort"
        - $ref: "#/components/parameters/format"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
            X-Total-Count:
              description: How many members fit, on all pages.
              schema:
                type: integer
          content:
            application/json:
              schema:
                type: object
                properties:
                  "***meta***":
                    type: object
                    additionalProperties: true
                additionalProperties:
                  $ref: "#/components/schemas/PartialNAPColumnValues"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations_one_nap_columns_values
      summary: Change several nap_columns_values
      description: Needs a right in the section nap_columns.
      tags:
        - nap_columns_values
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties:
                $ref: "#/components/schemas/PartialNAPColumnValues"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/nap_columns_values/{nap_columns_value}:
    get:
      operationId: get_configurations_one_nap_columns_values_one
      summary: Read one of nap_columns_values; the name new gives the defaults
      description: Needs a right in the section nap_columns.
      tags:
        - nap_columns_values
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: nap_columns_value
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/NAPColumnValues"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations_one_nap_columns_values_one
      summary: Change or rename one of nap_columns_values
      description: Needs a right in the section nap_columns.
      tags:
        - nap_columns_values
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: nap_columns_value
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialNAPColumnValues"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/sip_registration_domains:
    get:
      operationId: get_configurations_one_sip_registration_domains
      summary: List sip_registration_domains
      description: Needs a right in the section sip.
      tags:
        - sip_registration_domains
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/offset"
        - $ref: "#/components/parameters/filter"
        - $ref: "#/components/parameters/called"
        - $ref: "#/components/parameters/sort"
        - $ref: "#/components/parameters/format"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
            X-Total-Count:
              description: How many members fit, on all pages.
              schema:
                type: integer
          content:
            application/json:
              schema:
                type: object
                properties:
                  "***meta***":
                    type: object
                    additionalProperties: true
                additionalProperties:
                  $ref: "#/components/schemas/PartialRegistrationDomain"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations_one_sip_registration_domains
      summary: Change several sip_registration_domains
      description: Needs a right in the section sip.
      tags:
        - sip_registration_domains
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties:
                $ref: "#/components/schemas/PartialRegistrationDomain"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_configurations_one_sip_registration_domains
      summary: Add to sip_registration_domains
      description: Needs a right in the section sip.
      tags:
        - sip_registration_domains
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialRegistrationDomain"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/sip_registration_domains/{sip_registration_domain}:
    get:
      operationId: get_configurations_one_sip_registration_domains_one
      summary: Read one of sip_registration_domains; the name new gives the defaults
      description: Needs a right in the section sip.
      tags:
        - sip_registration_domains
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: sip_registration_domain
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/RegistrationDomain"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations_one_sip_registration_domains_one
      summary: Change or rename one of sip_registration_domains
      description: Needs a right in the section sip.
      tags:
        - sip_registration_domains
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: sip_registration_domain
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialRegistrationDomain"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_configurations_one_sip_registration_domains_one
      summary: Add to sip_registration_domains under this name
      description: Needs a right in the section sip.
      tags:
        - sip_registration_domains
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: sip_registration_domain
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialRegistrationDomain"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    delete:
      operationId: delete_configurations_one_sip_registration_domains_one
      summary: Delete one of sip_registration_domains
      description: Needs a right in the section sip.
      tags:
        - sip_registration_domains
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: sip_registration_domain
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/sip_registration_domains/{sip_registration_domain}/sip_registration_registrars:
    get:
      operationId: get_configurations_one_sip_registration_domains_one_sip_registration_registrars
      summary: List sip_registration_registrars
      description: Needs a right in the section sip.
      tags:
        - sip_registration_registrars
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: sip_registration_domain
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/offset"
        - $ref: "#/components/parameters/filter"
        - $ref: "#/components/parameters/called"
        - $ref: "#/components/parameters/sort"
        - $ref: "#/components/parameters/format"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
            X-Total-Count:
              description: How many members fit, on all pages.
              schema:
                type: integer
          content:
            application/json:
              schema:
                type: object
                properties:
                  "***meta***":
                    type: object
                    additionalProperties: true
                additionalProperties:
                  $ref: "#/components/schemas/PartialRegistrar"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations_one_sip_registration_domains_one_sip_registration_registrars
      summary: Change several sip_registration_registrars
      description: Needs a right in the section sip.
      tags:
        - sip_registration_registrars
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: sip_registration_domain
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties:
                $ref: "#/components/schemas/PartialRegistrar"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_configurations_one_sip_registration_domains_one_sip_registration_registrars
      summary: Add to sip_registration_registrars
      description: Needs a right in the section sip.
      tags:
        - sip_registration_registrars
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: sip_registration_domain
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialRegistrar"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/sip_registration_domains/{sip_registration_domain}/sip_registration_registrars/{sip_registration_registrar}:
    get:
      operationId: get_configurations_one_sip_registration_domains_one_sip_registration_registrars_one
      summary: Read one of sip_registration_registrars; the name new gives the defaults
      description: Needs a right in the section sip.
      tags:
        - sip_registration_registrars
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: sip_registration_domain
          in: path
          required: true
          schema:
            type: string
        - name: sip_registration_registrar
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Registrar"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations_one_sip_registration_domains_one_sip_registration_registrars_one
      summary: Change or rename one of sip_registration_registrars
      description: Needs a right in the section sip.
      tags:
        - sip_registration_registrars
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: sip_registration_domain
          in: path
          required: true
          schema:
            type: string
        - name: sip_registration_registrar
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialRegistrar"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_configurations_one_sip_registration_domains_one_sip_registration_registrars_one
      summary: Add to sip_registration_registrars under this name
      description: Needs a right in the section sip.
      tags:
        - sip_registration_registrars
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: sip_registration_domain
          in: path
          required: true
          schema:
            type: string
        - name: sip_registration_registrar
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialRegistrar"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    delete:
      operationId: delete_configurations_one_sip_registration_domains_one_sip_registration_registrars_one
      summary: Delete one of sip_registration_registrars
      description: Needs a right in the section sip.
      tags:
        - sip_registration_registrars
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: sip_registration_domain
          in: path
          required: true
          schema:
            type: string
        - name: sip_registration_registrar
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/sip_registration_domains/{sip_registration_domain}/sip_registration_users:
    get:
      operationId: get_configurations_one_sip_registration_domains_one_sip_registration_users
      summary: List sip_registration_users
      description: Needs a right in the section sip.
      tags:
        - sip_registration_users
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: sip_registration_domain
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/offset"
        - $ref: "#/components/parameters/filter"
        - $ref: "#/components/parameters/called"
        - $ref: "#/components/parameters/sort"
        - $ref: "#/components/parameters/format"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
            X-Total-Count:
              description: How many members fit, on all pages.
              schema:
                type: integer
          content:
            application/json:
              schema:
                type: object
                properties:
                  "***meta***":
                    type: object
                    additionalProperties: true
                additionalProperties:
                  $ref: "#/components/schemas/PartialRegistrationUser"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations_one_sip_registration_domains_one_sip_registration_users
      summary: Change several sip_registration_users
      description: Needs a right in the section sip.
      tags:
        - sip_registration_users
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: sip_registration_domain
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties:
                $ref: "#/components/schemas/PartialRegistrationUser"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_configurations_one_sip_registration_domains_one_sip_registration_users
      summary: Add to sip_registration_users
      description: Needs a right in the section sip.
      tags:
        - sip_registration_users
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: sip_registration_domain
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialRegistrationUser"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/sip_registration_domains/{sip_registration_domain}/sip_registration_users/{sip_registration_user}:
    get:
      operationId: get_configurations_one_sip_registration_domains_one_sip_registration_users_one
      summary: Read one of sip_registration_users; the name new gives the defaults
      description: Needs a right in the section sip.
      tags:
        - sip_registration_users
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: sip_registration_domain
          in: path
          required: true
          schema:
            type: string
        - name: sip_registration_user
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/RegistrationUser"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations_one_sip_registration_domains_one_sip_registration_users_one
      summary: Change or rename one of sip_registration_users
      description: Needs a right in the section sip.
      tags:
        - sip_registration_users
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: sip_registration_domain
          in: path
          required: true
          schema:
            type: string
        - name: sip_registration_user
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialRegistrationUser"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_configurations_one_sip_registration_domains_one_sip_registration_users_one
      summary: Add to sip_registration_users under this name
      description: Needs a right in the section sip.
      tags:
        - sip_registration_users
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: sip_registration_domain
          in: path
          required: true
          schema:
            type: string
        - name: sip_registration_user
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialRegistrationUser"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    delete:
      operationId: delete_configurations_one_sip_registration_domains_one_sip_registration_users_one
      summary: Delete one of sip_registration_users
      description: Needs a right in the section sip.
      tags:
        - sip_registration_users
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: sip_registration_domain
          in: path
          required: true
          schema:
            type: string
        - name: sip_registration_user
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/number_rules:
    get:
      operationId: get_configurations_one_number_rules
      summary: List number_rules
      description: Needs a right in the section routes.
      tags:
        - number_rules
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/offset"
        - $ref: "#/components/parameters/filter"
        - $ref: "#/components/parameters/called"
        - $ref: "#/components/parameters/sort"
        - $ref: "#/components/parameters/format"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
            X-Total-Count:
              description: How many members fit, on all pages.
              schema:
                type: integer
          content:
            application/json:
              schema:
                type: object
                properties:
                  "***meta***":
                    type: object
                    additionalProperties: true
                additionalProperties:
                  $ref: "#/components/schemas/PartialNumberRuleSet"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations_one_number_rules
      summary: Change several number_rules
      description: Needs a right in the section routes.
      tags:
        - number_rules
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties:
                $ref: "#/components/schemas/PartialNumberRuleSet"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_configurations_one_number_rules
      summary: Add to number_rules
      description: Needs a right in the section routes.
      tags:
        - number_rules
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialNumberRuleSet"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/number_rules/{number_rule}:
    get:
      operationId: get_configurations_one_number_rules_one
      summary: Read one of number_rules; the name new gives the defaults
      description: Needs a right in the section routes.
      tags:
        - number_rules
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: number_rule
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/NumberRuleSet"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations_one_number_rules_one
      summary: Change or rename one of number_rules
      description: Needs a right in the section routes.
      tags:
        - number_rules
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: number_rule
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialNumberRuleSet"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_configurations_one_number_rules_one
      summary: Add to number_rules under this name
      description: Needs a right in the section routes.
      tags:
        - number_rules
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: number_rule
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialNumberRuleSet"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    delete:
      operationId: delete_configurations_one_number_rules_one
      summary: Delete one of number_rules
      description: Needs a right in the section routes.
      tags:
        - number_rules
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: number_rule
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/route_columns:
    get:
      operationId: get_configurations_one_route_columns
      summary: List route_columns
      description: Needs a right in the section routes.
      tags:
        - route_columns
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/offset"
        - $ref: "#/components/parameters/filter"
        - $ref: "#/components/parameters/called"
        - $ref: "#/components/parameters/sort"
        - $ref: "#/components/parameters/format"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
            X-Total-Count:
              description: How many members fit, on all pages.
              schema:
                type: integer
          content:
            application/json:
              schema:
                type: object
                properties:
                  "***meta***":
                    type: object
                    additionalProperties: true
                additionalProperties:
                  $ref: "#/components/schemas/PartialRouteColumn"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations_one_route_columns
      summary: Change several route_columns
      description: Needs a right in the section routes.
      tags:
        - route_columns
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties:
                $ref: "#/components/schemas/PartialRouteColumn"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_configurations_one_route_columns
      summary: Add to route_columns
      description: Needs a right in the section routes.
      tags:
        - route_columns
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialRouteColumn"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/route_columns/{route_column}:
    get:
      operationId: get_configurations_one_route_columns_one
      summary: Read one of route_columns; the name new gives the defaults
      description: Needs a right in the section routes.
      tags:
        - route_columns
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: route_column
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/RouteColumn"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations_one_route_columns_one
      summary: Change or rename one of route_columns
      description: Needs a right in the section routes.
      tags:
        - route_columns
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: route_column
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialRouteColumn"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_configurations_one_route_columns_one
      summary: Add to route_columns under this name
      description: Needs a right in the section routes.
      tags:
        - route_columns
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: route_column
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialRouteColumn"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    delete:
      operationId: delete_configurations_one_route_columns_one
      summary: Delete one of route_columns
      description: Needs a right in the section routes.
      tags:
        - route_columns
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: route_column
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/routes:
    get:
      operationId: get_configurations_one_routes
      summary: List routes
      description: Needs a right in the section routes.
      tags:
        - routes
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/offset"
        - $ref: "#/components/parameters/filter"
        - $ref: "#/components/parameters/called"
        - $ref: "#/components/parameters/sort"
        - $ref: "#/components/parameters/format"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
            X-Total-Count:
              description: How many members fit, on all pages.
              schema:
                type: integer
          content:
            application/json:
              schema:
                type: object
                properties:
                  "***meta***":
                    type: object
                    additionalProperties: true
                additionalProperties:
                  $ref: "#/components/schemas/PartialRoute"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations_one_routes
      summary: Change several routes
      description: Needs a right in the section routes.
      tags:
        - routes
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties:
                $ref: "#/components/schemas/PartialRoute"
          text/csv:
            schema:
              type: string
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_configurations_one_routes
      summary: Add to routes
      description: Needs a right in the section routes.
      tags:
        - routes
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialRoute"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/routes/{route}:
    get:
      operationId: get_configurations_one_routes_one
      summary: Read one of routes; the name new gives the defaults
      description: Needs a right in the section routes.
      tags:
        - routes
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: route
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Route"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations_one_routes_one
      summary: Change or rename one of routes
      description: Needs a right in the section routes.
      tags:
        - routes
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: route
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialRoute"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_configurations_one_routes_one
      summary: Add to routes under this name
      description: Needs a right in the section routes.
      tags:
        - routes
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: route
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialRoute"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    delete:
      operationId: delete_configurations_one_routes_one
      summary: Delete one of routes
      description: Needs a right in the section routes.
      tags:
        - routes
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: route
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/route_tests:
    get:
      operationId: get_configurations_one_route_tests
      summary: List route_tests
      description: Needs a right in the section routes.
      tags:
        - route_tests
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/offset"
        - $ref: "#/components/parameters/filter"
        - $ref: "#/components/parameters/called"
        - $ref: "#/components/parameters/sort"
        - $ref: "#/components/parameters/format"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
            X-Total-Count:
              description: How many members fit, on all pages.
              schema:
                type: integer
          content:
            application/json:
              schema:
                type: object
                properties:
                  "***meta***":
                    type: object
                    additionalProperties: true
                additionalProperties:
                  $ref: "#/components/schemas/PartialRouteTest"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations_one_route_tests
      summary: Change several route_tests
      description: Needs a right in the section routes.
      tags:
        - route_tests
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties:
                $ref: "#/components/schemas/PartialRouteTest"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_configurations_one_route_tests
      summary: Add to route_tests
      description: Needs a right in the section routes.
      tags:
        - route_tests
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialRouteTest"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/route_tests/{route_test}:
    get:
      operationId: get_configurations_one_route_tests_one
      summary: Read one of route_tests; the name new gives the defaults
      description: Needs a right in the section routes.
      tags:
        - route_tests
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: route_test
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/RouteTest"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations_one_route_tests_one
      summary: Change or rename one of route_tests
      description: Needs a right in the section routes.
      tags:
        - route_tests
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: route_test
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialRouteTest"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_configurations_one_route_tests_one
      summary: Add to route_tests under this name
      description: Needs a right in the section routes.
      tags:
        - route_tests
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: route_test
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialRouteTest"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    delete:
      operationId: delete_configurations_one_route_tests_one
      summary: Delete one of route_tests
      description: Needs a right in the section routes.
      tags:
        - route_tests
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: route_test
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/route_rules:
    get:
      operationId: get_configurations_one_route_rules
      summary: List route_rules
      description: Needs a right in the section routes.
      tags:
        - route_rules
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/offset"
        - $ref: "#/components/parameters/filter"
        - $ref: "#/components/parameters/called"
        - $ref: "#/components/parameters/sort"
        - $ref: "#/components/parameters/format"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
            X-Total-Count:
              description: How many members fit, on all pages.
              schema:
                type: integer
          content:
            application/json:
              schema:
                type: object
                properties:
                  "***meta***":
                    type: object
                    additionalProperties: true
                additionalProperties:
                  $ref: "#/components/schemas/PartialRouteRule"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations_one_route_rules
      summary: Change several route_rules
      description: Needs a right in the section routes.
      tags:
        - route_rules
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties:
                $ref: "#/components/schemas/PartialRouteRule"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_configurations_one_route_rules
      summary: Add to route_rules
      description: Needs a right in the section routes.
      tags:
        - route_rules
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialRouteRule"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/route_rules/{route_rule}:
    get:
      operationId: get_configurations_one_route_rules_one
      summary: Read one of route_rules; the name new gives the defaults
      description: Needs a right in the section routes.
      tags:
        - route_rules
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: route_rule
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/RouteRule"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations_one_route_rules_one
      summary: Change or rename one of route_rules
      description: Needs a right in the section routes.
      tags:
        - route_rules
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: route_rule
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialRouteRule"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_configurations_one_route_rules_one
      summary: Add to route_rules under this name
      description: Needs a right in the section routes.
      tags:
        - route_rules
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: route_rule
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialRouteRule"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    delete:
      operationId: delete_configurations_one_route_rules_one
      summary: Delete one of route_rules
      description: Needs a right in the section routes.
      tags:
        - route_rules
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: route_rule
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/routing_scripts:
    get:
      operationId: get_configurations_one_routing_scripts
      summary: List routing_scripts
      description: Needs a right in the section routing_script.
      tags:
        - routing_scripts
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/offset"
        - $ref: "#/components/parameters/filter"
        - $ref: "#/components/parameters/called"
        - $ref: "#/components/parameters/sort"
        - $ref: "#/components/parameters/format"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
            X-Total-Count:
              description: How many members fit, on all pages.
              schema:
                type: integer
          content:
            application/json:
              schema:
                type: object
                properties:
                  "***meta***":
                    type: object
                    additionalProperties: true
                additionalProperties:
                  $ref: "#/components/schemas/PartialRoutingScript"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations_one_routing_scripts
      summary: Change several routing_scripts
      description: Needs a right in the section routing_script.
      tags:
        - routing_scripts
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties:
                $ref: "#/components/schemas/PartialRoutingScript"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_configurations_one_routing_scripts
      summary: Add to routing_scripts
      description: Needs a right in the section routing_script.
      tags:
        - routing_scripts
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialRoutingScript"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/routing_scripts/{routing_script}:
    get:
      operationId: get_configurations_one_routing_scripts_one
      summary: Read one of routing_scripts; the name new gives the defaults
      description: Needs a right in the section routing_script.
      tags:
        - routing_scripts
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: routing_script
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/RoutingScript"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations_one_routing_scripts_one
      summary: Change or rename one of routing_scripts
      description: Needs a right in the section routing_script.
      tags:
        - routing_scripts
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: routing_script
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialRoutingScript"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_configurations_one_routing_scripts_one
      summary: Add to routing_scripts under this name
      description: Needs a right in the section routing_script.
      tags:
        - routing_scripts
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: routing_script
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialRoutingScript"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    delete:
      operationId: delete_configurations_one_routing_scripts_one
      summary: Delete one of routing_scripts
      description: Needs a right in the section routing_script.
      tags:
        - routing_scripts
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: routing_script
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/file_dbs:
    get:
      operationId: get_configurations_one_file_dbs
      summary: List file_dbs
      description: Needs a right in the section file_db.
      tags:
        - file_dbs
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/offset"
        - $ref: "#/components/parameters/filter"
        - $ref: "#/components/parameters/called"
        - $ref: "#/components/parameters/sort"
        - $ref: "#/components/parameters/format"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
            X-Total-Count:
              description: How many members fit, on all pages.
              schema:
                type: integer
          content:
            application/json:
              schema:
                type: object
                properties:
                  "***meta***":
                    type: object
                    additionalProperties: true
                additionalProperties:
                  $ref: "#/components/schemas/PartialFileDatabase"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations_one_file_dbs
      summary: Change several file_dbs
      description: Needs a right in the section file_db.
      tags:
        - file_dbs
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties:
                $ref: "#/components/schemas/PartialFileDatabase"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_configurations_one_file_dbs
      summary: Add to file_dbs
      description: Needs a right in the section file_db.
      tags:
        - file_dbs
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialFileDatabase"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/file_dbs/{file_db}:
    get:
      operationId: get_configurations_one_file_dbs_one
      summary: Read one of file_dbs; the name new gives the defaults
      description: Needs a right in the section file_db.
      tags:
        - file_dbs
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: file_db
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/FileDatabase"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations_one_file_dbs_one
      summary: Change or rename one of file_dbs
      description: Needs a right in the section file_db.
      tags:
        - file_dbs
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: file_db
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialFileDatabase"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_configurations_one_file_dbs_one
      summary: Add to file_dbs under this name
      description: Needs a right in the section file_db.
      tags:
        - file_dbs
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: file_db
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialFileDatabase"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    delete:
      operationId: delete_configurations_one_file_dbs_one
      summary: Delete one of file_dbs
      description: Needs a right in the section file_db.
      tags:
        - file_dbs
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: file_db
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/file_dbs/{file_db}/routesets_digitmaps:
    get:
      operationId: get_configurations_one_file_dbs_one_routesets_digitmaps
      summary: List routesets_digitmaps
      description: Needs a right in the section file_db.
      tags:
        - routesets_digitmaps
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: file_db
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/offset"
        - $ref: "#/components/parameters/filter"
        - $ref: "#/components/parameters/called"
        - $ref: "#/components/parameters/sort"
        - $ref: "#/components/parameters/format"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
            X-Total-Count:
              description: How many members fit, on all pages.
              schema:
                type: integer
          content:
            application/json:
              schema:
                type: object
                properties:
                  "***meta***":
                    type: object
                    additionalProperties: true
                additionalProperties:
                  $ref: "#/components/schemas/PartialDigitMap"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations_one_file_dbs_one_routesets_digitmaps
      summary: Change several routesets_digitmaps
      description: Needs a right in the section file_db.
      tags:
        - routesets_digitmaps
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: file_db
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties:
                $ref: "#/components/schemas/PartialDigitMap"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_configurations_one_file_dbs_one_routesets_digitmaps
      summary: Add to routesets_digitmaps
      description: Needs a right in the section file_db.
      tags:
        - routesets_digitmaps
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: file_db
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialDigitMap"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/file_dbs/{file_db}/routesets_digitmaps/{routesets_digitmap}:
    get:
      operationId: get_configurations_one_file_dbs_one_routesets_digitmaps_one
      summary: Read one of routesets_digitmaps; the name new gives the defaults
      description: Needs a right in the section file_db.
      tags:
        - routesets_digitmaps
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: file_db
          in: path
          required: true
          schema:
            type: string
        - name: routesets_digitmap
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/DigitMap"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations_one_file_dbs_one_routesets_digitmaps_one
      summary: Change or rename one of routesets_digitmaps
      description: Needs a right in the section file_db.
      tags:
        - routesets_digitmaps
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: file_db
          in: path
          required: true
          schema:
            type: string
        - name: routesets_digitmap
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialDigitMap"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_configurations_one_file_dbs_one_routesets_digitmaps_one
      summary: Add to routesets_digitmaps under this name
      description: Needs a right in the section file_db.
      tags:
        - routesets_digitmaps
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: file_db
          in: path
          required: true
          schema:
            type: string
        - name: routesets_digitmap
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialDigitMap"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    delete:
      operationId: delete_configurations_one_file_dbs_one_routesets_digitmaps_one
      summary: Delete one of routesets_digitmaps
      description: Needs a right in the section file_db.
      tags:
        - routesets_digitmaps
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: file_db
          in: path
          required: true
          schema:
            type: string
        - name: routesets_digitmap
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/file_dbs/{file_db}/routesets_definitions:
    get:
      operationId: get_configurations_one_file_dbs_one_routesets_definitions
      summary: List routesets_definitions
      description: Needs a right in the section file_db.
      tags:
        - routesets_definitions
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: file_db
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/offset"
        - $ref: "#/components/parameters/filter"
        - $ref: "#/components/parameters/called"
        - $ref: "#/components/parameters/sort"
        - $ref: "#/components/parameters/format"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
            X-Total-Count:
              description: How many members fit, on all pages.
              schema:
                type: integer
          content:
            application/json:
              schema:
                type: object
                properties:
                  "***meta***":
                    type: object
                    additionalProperties: true
                additionalProperties:
                  $ref: "#/components/schemas/PartialRoutesetDefinition"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations_one_file_dbs_one_routesets_definitions
      summary: Change several routesets_definitions
      description: Needs a right in the section file_db.
      tags:
        - routesets_definitions
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: file_db
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties:
                $ref: "#/components/schemas/PartialRoutesetDefinition"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_configurations_one_file_dbs_one_routesets_definitions
      summary: Add to routesets_definitions
      description: Needs a right in the section file_db.
      tags:
        - routesets_definitions
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: file_db
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialRoutesetDefinition"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/file_dbs/{file_db}/routesets_definitions/{routesets_definition}:
    get:
      operationId: get_configurations_one_file_dbs_one_routesets_definitions_one
      summary: Read one of routesets_definitions; the name new gives the defaults
      description: Needs a right in the section file_db.
      tags:
        - routesets_definitions
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: file_db
          in: path
          required: true
          schema:
            type: string
        - name: routesets_definition
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/RoutesetDefinition"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations_one_file_dbs_one_routesets_definitions_one
      summary: Change or rename one of routesets_definitions
      description: Needs a right in the section file_db.
      tags:
        - routesets_definitions
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: file_db
          in: path
          required: true
          schema:
            type: string
        - name: routesets_definition
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialRoutesetDefinition"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_configurations_one_file_dbs_one_routesets_definitions_one
      summary: Add to routesets_definitions under this name
      description: Needs a right in the section file_db.
      tags:
        - routesets_definitions
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: file_db
          in: path
          required: true
          schema:
            type: string
        - name: routesets_definition
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialRoutesetDefinition"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    delete:
      operationId: delete_configurations_one_file_dbs_one_routesets_definitions_one
      summary: Delete one of routesets_definitions
      description: Needs a right in the section file_db.
      tags:
        - routesets_definitions
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: file_db
          in: path
          required: true
          schema:
            type: string
        - name: routesets_definition
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/file_dbs/{file_db}/custom_files:
    get:
      operationId: get_configurations_one_file_dbs_one_custom_files
      summary: List custom_files
      description: Needs a right in the section file_db.
      tags:
        - custom_files
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: file_db
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/offset"
        - $ref: "#/components/parameters/filter"
        - $ref: "#/components/parameters/called"
        - $ref: "#/components/parameters/sort"
        - $ref: "#/components/parameters/format"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
            X-Total-Count:
              description: How many members fit, on all pages.
              schema:
                type: integer
          content:
            application/json:
              schema:
                type: object
                properties:
                  "***meta***":
                    type: object
                    additionalProperties: true
                additionalProperties:
                  $ref: "#/components/schemas/PartialCustomFile"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations_one_file_dbs_one_custom_files
      summary: Change several custom_files
      description: Needs a right in the section file_db.
      tags:
        - custom_files
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: file_db
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties:
                $ref: "#/components/schemas/PartialCustomFile"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_configurations_one_file_dbs_one_custom_files
      summary: Add to custom_files
      description: Needs a right in the section file_db.
      tags:
        - custom_files
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: file_db
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialCustomFile"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/file_dbs/{file_db}/custom_files/{custom_file}:
    get:
      operationId: get_configurations_one_file_dbs_one_custom_files_one
      summary: Read one of custom_files; the name new gives the defaults
      description: Needs a right in the section file_db.
      tags:
        - custom_files
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: file_db
          in: path
          required: true
          schema:
            type: string
        - name: custom_file
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/CustomFile"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations_one_file_dbs_one_custom_files_one
      summary: Change or rename one of custom_files
      description: Needs a right in the section file_db.
      tags:
        - custom_files
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: file_db
          in: path
          required: true
          schema:
            type: string
        - name: custom_file
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialCustomFile"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_configurations_one_file_dbs_one_custom_files_one
      summary: Add to custom_files under this name
      description: Needs a right in the section file_db.
      tags:
        - custom_files
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: file_db
          in: path
          required: true
          schema:
            type: string
        - name: custom_file
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialCustomFile"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    delete:
      operationId: delete_configurations_one_file_dbs_one_custom_files_one
      summary: Delete one of custom_files
      description: Needs a right in the section file_db.
      tags:
        - custom_files
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: file_db
          in: path
          required: true
          schema:
            type: string
        - name: custom_file
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/file_dbs/{file_db}/rate_decks:
    get:
      operationId: get_configurations_one_file_dbs_one_rate_decks
      summary: List rate_decks
      description: Needs a right in the section file_db.
      tags:
        - rate_decks
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: file_db
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/offset"
        - $ref: "#/components/parameters/filter"
        - $ref: "#/components/parameters/called"
        - $ref: "#/components/parameters/sort"
        - $ref: "#/components/parameters/format"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
            X-Total-Count:
              description: How many members fit, on all pages.
              schema:
                type: integer
          content:
            application/json:
              schema:
                type: object
                properties:
                  "***meta***":
                    type: object
                    additionalProperties: true
                additionalProperties:
                  $ref: "#/components/schemas/PartialRateDeck"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations_one_file_dbs_one_rate_decks
      summary: Change several rate_decks
      description: Needs a right in the section file_db.
      tags:
        - rate_decks
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: file_db
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties:
                $ref: "#/components/schemas/PartialRateDeck"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_configurations_one_file_dbs_one_rate_decks
      summary: Add to rate_decks
      description: Needs a right in the section file_db.
      tags:
        - rate_decks
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: file_db
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialRateDeck"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/file_dbs/{file_db}/rate_decks/{rate_deck}:
    get:
      operationId: get_configurations_one_file_dbs_one_rate_decks_one
      summary: Read one of rate_decks; the name new gives the defaults
      description: Needs a right in the section file_db.
      tags:
        - rate_decks
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: file_db
          in: path
          required: true
          schema:
            type: string
        - name: rate_deck
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/RateDeck"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations_one_file_dbs_one_rate_decks_one
      summary: Change or rename one of rate_decks
      description: Needs a right in the section file_db.
      tags:
        - rate_decks
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: file_db
          in: path
          required: true
          schema:
            type: string
        - name: rate_deck
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialRateDeck"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_configurations_one_file_dbs_one_rate_decks_one
      summary: Add to rate_decks under this name
      description: Needs a right in the section file_db.
      tags:
        - rate_decks
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: file_db
          in: path
          required: true
          schema:
            type: string
        - name: rate_deck
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialRateDeck"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    delete:
      operationId: delete_configurations_one_file_dbs_one_rate_decks_one
      summary: Delete one of rate_decks
      description: Needs a right in the section file_db.
      tags:
        - rate_decks
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: file_db
          in: path
          required: true
          schema:
            type: string
        - name: rate_deck
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/file_dbs/{file_db}/radius_dictionaries:
    get:
      operationId: get_configurations_one_file_dbs_one_radius_dictionaries
      summary: List radius_dictionaries
      description: Needs a right in the section file_db.
      tags:
        - radius_dictionaries
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: file_db
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/offset"
        - $ref: "#/components/parameters/filter"
        - $ref: "#/components/parameters/called"
        - $ref: "#/components/parameters/sort"
        - $ref: "#/components/parameters/format"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
            X-Total-Count:
              description: How many members fit, on all pages.
              schema:
                type: integer
          content:
            application/json:
              schema:
                type: object
                properties:
                  "***meta***":
                    type: object
                    additionalProperties: true
                additionalProperties:
                  $ref: "#/components/schemas/PartialRADIUSDictionary"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations_one_file_dbs_one_radius_dictionaries
      summary: Change several radius_dictionaries
      description: Needs a right in the section file_db.
      tags:
        - radius_dictionaries
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: file_db
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties:
                $ref: "#/components/schemas/PartialRADIUSDictionary"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_configurations_one_file_dbs_one_radius_dictionaries
      summary: Add to radius_dictionaries
      description: Needs a right in the section file_db.
      tags:
        - radius_dictionaries
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: file_db
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialRADIUSDictionary"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/file_dbs/{file_db}/radius_dictionaries/{radius_dictionarie}:
    get:
      operationId: get_configurations_one_file_dbs_one_radius_dictionaries_one
      summary: Read one of radius_dictionaries; the name new gives the defaults
      description: Needs a right in the section file_db.
      tags:
        - radius_dictionaries
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: file_db
          in: path
          required: true
          schema:
            type: string
        - name: radius_dictionarie
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/RADIUSDictionary"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations_one_file_dbs_one_radius_dictionaries_one
      summary: Change or rename one of radius_dictionaries
      description: Needs a right in the section file_db.
      tags:
        - radius_dictionaries
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: file_db
          in: path
          required: true
          schema:
            type: string
        - name: radius_dictionarie
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialRADIUSDictionary"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_configurations_one_file_dbs_one_radius_dictionaries_one
      summary: Add to radius_dictionaries under this name
      description: Needs a right in the section file_db.
      tags:
        - radius_dictionaries
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: file_db
          in: path
          required: true
          schema:
            type: string
        - name: radius_dictionarie
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialRADIUSDictionary"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    delete:
      operationId: delete_configurations_one_file_dbs_one_radius_dictionaries_one
      summary: Delete one of radius_dictionaries
      description: Needs a right in the section file_db.
      tags:
        - radius_dictionaries
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: file_db
          in: path
          required: true
          schema:
            type: string
        - name: radius_dictionarie
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/file_dbs/{file_db}/audio_prompts:
    get:
      operationId: get_configurations_one_file_dbs_one_audio_prompts
      summary: List audio_prompts
      description: Needs a right in the section audio_prompts.
      tags:
        - audio_prompts
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: file_db
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/offset"
        - $ref: "#/components/parameters/filter"
        - $ref: "#/components/parameters/called"
        - $ref: "#/components/parameters/sort"
        - $ref: "#/components/parameters/format"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
            X-Total-Count:
              description: How many members fit, on all pages.
              schema:
                type: integer
          content:
            application/json:
              schema:
                type: object
                properties:
                  "***meta***":
                    type: object
                    additionalProperties: true
                additionalProperties:
                  $ref: "#/components/schemas/PartialAudioPrompt"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations_one_file_dbs_one_audio_prompts
      summary: Change several audio_prompts
      description: Needs a right in the section audio_prompts.
      tags:
        - audio_prompts
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: file_db
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties:
                $ref: "#/components/schemas/PartialAudioPrompt"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_configurations_one_file_dbs_one_audio_prompts
      summary: Add to audio_prompts
      description: Needs a right in the section audio_prompts.
      tags:
        - audio_prompts
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: file_db
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialAudioPrompt"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/file_dbs/{file_db}/audio_prompts/{audio_prompt}:
    get:
      operationId: get_configurations_one_file_dbs_one_audio_prompts_one
      summary: Read one of audio_prompts; the name new gives the defaults
      description: Needs a right in the section audio_prompts.
      tags:
        - audio_prompts
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: file_db
          in: path
          required: true
          schema:
            type: string
        - name: audio_prompt
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/AudioPrompt"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations_one_file_dbs_one_audio_prompts_one
      summary: Change or rename one of audio_prompts
      description: Needs a right in the section audio_prompts.
      tags:
        - audio_prompts
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: file_db
          in: path
          required: true
          schema:
            type: string
        - name: audio_prompt
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialAudioPrompt"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_configurations_one_file_dbs_one_audio_prompts_one
      summary: Add to audio_prompts under this name
      description: Needs a right in the section audio_prompts.
      tags:
        - audio_prompts
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: file_db
          in: path
          required: true
          schema:
            type: string
        - name: audio_prompt
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialAudioPrompt"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    delete:
      operationId: delete_configurations_one_file_dbs_one_audio_prompts_one
      summary: Delete one of audio_prompts
      description: Needs a right in the section audio_prompts.
      tags:
        - audio_prompts
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: file_db
          in: path
          required: true
          schema:
            type: string
        - name: audio_prompt
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/dns_groups:
    get:
      operationId: get_configurations_one_dns_groups
      summary: List dns_groups
      description: Needs a right in the section gateway.
      tags:
        - dns_groups
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/offset"
        - $ref: "#/components/parameters/filter"
        - $ref: "#/components/parameters/called"
        - $ref: "#/components/parameters/sort"
        - $ref: "#/components/parameters/format"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
            X-Total-Count:
              description: How many members fit, on all pages.
              schema:
                type: integer
          content:
            application/json:
              schema:
                type: object
                properties:
                  "***meta***":
                    type: object
                    additionalProperties: true
                additionalProperties:
                  $ref: "#/components/schemas/PartialDNSGroup"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations_one_dns_groups
      summary: Change several dns_groups
      description: Needs a right in the section gateway.
      tags:
        - dns_groups
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties:
                $ref: "#/components/schemas/PartialDNSGroup"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_configurations_one_dns_groups
      summary: Add to dns_groups
      description: Needs a right in the section gateway.
      tags:
        - dns_groups
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialDNSGroup"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/dns_groups/{dns_group}:
    get:
      operationId: get_configurations_one_dns_groups_one
      summary: Read one of dns_groups; the name new gives the defaults
      description: Needs a right in the section gateway.
      tags:
        - dns_groups
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: dns_group
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/DNSGroup"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations_one_dns_groups_one
      summary: Change or rename one of dns_groups
      description: Needs a right in the section gateway.
      tags:
        - dns_groups
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: dns_group
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialDNSGroup"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_configurations_one_dns_groups_one
      summary: Add to dns_groups under this name
      description: Needs a right in the section gateway.
      tags:
        - dns_groups
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: dns_group
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialDNSGroup"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    delete:
      operationId: delete_configurations_one_dns_groups_one
      summary: Delete one of dns_groups
      description: Needs a right in the section gateway.
      tags:
        - dns_groups
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: dns_group
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/number_registries:
    get:
      operationId: get_configurations_one_number_registries
      summary: List number_registries
      description: Needs a right in the section gateway.
      tags:
        - number_registries
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/offset"
        - $ref: "#/components/parameters/filter"
        - $ref: "#/components/parameters/called"
        - $ref: "#/components/parameters/sort"
        - $ref: "#/components/parameters/format"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
            X-Total-Count:
              description: How many members fit, on all pages.
              schema:
                type: integer
          content:
            application/json:
              schema:
                type: object
                properties:
                  "***meta***":
                    type: object
                    additionalProperties: true
                additionalProperties:
                  $ref: "#/components/schemas/PartialNumberRegistry"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations_one_number_registries
      summary: Change several number_registries
      description: Needs a right in the section gateway.
      tags:
        - number_registries
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties:
                $ref: "#/components/schemas/PartialNumberRegistry"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_configurations_one_number_registries
      summary: Add to number_registries
      description: Needs a right in the section gateway.
      tags:
        - number_registries
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialNumberRegistry"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/number_registries/{number_registrie}:
    get:
      operationId: get_configurations_one_number_registries_one
      summary: Read one of number_registries; the name new gives the defaults
      description: Needs a right in the section gateway.
      tags:
        - number_registries
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: number_registrie
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/NumberRegistry"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations_one_number_registries_one
      summary: Change or rename one of number_registries
      description: Needs a right in the section gateway.
      tags:
        - number_registries
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: number_registrie
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialNumberRegistry"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_configurations_one_number_registries_one
      summary: Add to number_registries under this name
      description: Needs a right in the section gateway.
      tags:
        - number_registries
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: number_registrie
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialNumberRegistry"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    delete:
      operationId: delete_configurations_one_number_registries_one
      summary: Delete one of number_registries
      description: Needs a right in the section gateway.
      tags:
        - number_registries
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: number_registrie
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/number_registries/{number_registrie}/registry_numbers:
    get:
      operationId: get_configurations_one_number_registries_one_registry_numbers
      summary: List registry_numbers
      description: Needs a right in the section gateway.
      tags:
        - registry_numbers
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: number_registrie
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/offset"
        - $ref: "#/components/parameters/filter"
        - $ref: "#/components/parameters/called"
        - $ref: "#/components/parameters/sort"
        - $ref: "#/components/parameters/format"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
            X-Total-Count:
              description: How many members fit, on all pages.
              schema:
                type: integer
          content:
            application/json:
              schema:
                type: object
                properties:
                  "***meta***":
                    type: object
                    additionalProperties: true
                additionalProperties:
                  $ref: "#/components/schemas/PartialRegistryNumber"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations_one_number_registries_one_registry_numbers
      summary: Change several registry_numbers
      description: Needs a right in the section gateway.
      tags:
        - registry_numbers
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: number_registrie
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties:
                $ref: "#/components/schemas/PartialRegistryNumber"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_configurations_one_number_registries_one_registry_numbers
      summary: Add to registry_numbers
      description: Needs a right in the section gateway.
      tags:
        - registry_numbers
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: number_registrie
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialRegistryNumber"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/number_registries/{number_registrie}/registry_numbers/{registry_number}:
    get:
      operationId: get_configurations_one_number_registries_one_registry_numbers_one
      summary: Read one of registry_numbers; the name new gives the defaults
      description: Needs a right in the section gateway.
      tags:
        - registry_numbers
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: number_registrie
          in: path
          required: true
          schema:
            type: string
        - name: registry_number
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/RegistryNumber"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations_one_number_registries_one_registry_numbers_one
      summary: Change or rename one of registry_numbers
      description: Needs a right in the section gateway.
      tags:
        - registry_numbers
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: number_registrie
          in: path
          required: true
          schema:
            type: string
        - name: registry_number
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialRegistryNumber"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_configurations_one_number_registries_one_registry_numbers_one
      summary: Add to registry_numbers under this name
      description: Needs a right in the section gateway.
      tags:
        - registry_numbers
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: number_registrie
          in: path
          required: true
          schema:
            type: string
        - name: registry_number
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialRegistryNumber"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    delete:
      operationId: delete_configurations_one_number_registries_one_registry_numbers_one
      summary: Delete one of registry_numbers
      description: Needs a right in the section gateway.
      tags:
        - registry_numbers
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: number_registrie
          in: path
          required: true
          schema:
            type: string
        - name: registry_number
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/radius_clients:
    get:
      operationId: get_configurations_one_radius_clients
      summary: List radius_clients
      description: Needs a right in the section radius.
      tags:
        - radius_clients
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/offset"
        - $ref: "#/components/parameters/filter"
        - $ref: "#/components/parameters/called"
        - $ref: "#/components/parameters/sort"
        - $ref: "#/components/parameters/format"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
            X-Total-Count:
              description: How many members fit, on all pages.
              schema:
                type: integer
          content:
            application/json:
              schema:
                type: object
                properties:
                  "***meta***":
                    type: object
                    additionalProperties: true
                additionalProperties:
                  $ref: "#/components/schemas/PartialRADIUSClient"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations_one_radius_clients
      summary: Change several radius_clients
      description: Needs a right in the section radius.
      tags:
        - radius_clients
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties:
                $ref: "#/components/schemas/PartialRADIUSClient"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_configurations_one_radius_clients
      summary: Add to radius_clients
      description: Needs a right in the section radius.
      tags:
        - radius_clients
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialRADIUSClient"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/radius_clients/{radius_client}:
    get:
      operationId: get_configurations_one_radius_clients_one
      summary: Read one of radius_clients; the name new gives the defaults
      description: Needs a right in the section radius.
      tags:
        - radius_clients
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: radius_client
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/RADIUSClient"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations_one_radius_clients_one
      summary: Change or rename one of radius_clients
      description: Needs a right in the section radius.
      tags:
        - radius_clients
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: radius_client
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialRADIUSClient"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_configurations_one_radius_clients_one
      summary: Add to radius_clients under this name
      description: Needs a right in the section radius.
      tags:
        - radius_clients
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: radius_client
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialRADIUSClient"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    delete:
      operationId: delete_configurations_one_radius_clients_one
      summary: Delete one of radius_clients
      description: Needs a right in the section radius.
      tags:
        - radius_clients
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: radius_client
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/radius_servers:
    get:
      operationId: get_configurations_one_radius_servers
      summary: List radius_servers
      description: Needs a right in the section radius.
      tags:
        - radius_servers
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/offset"
        - $ref: "#/components/parameters/filter"
        - $ref: "#/components/parameters/called"
        - $ref: "#/components/parameters/sort"
        - $ref: "#/components/parameters/format"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
            X-Total-Count:
              description: How many members fit, on all pages.
              schema:
                type: integer
          content:
            application/json:
              schema:
                type: object
                properties:
                  "***meta***":
                    type: object
                    additionalProperties: true
                additionalProperties:
                  $ref: "#/components/schemas/PartialRADIUSServer"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations_one_radius_servers
      summary: Change several radius_servers
      description: Needs a right in the section radius.
      tags:
        - radius_servers
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties:
                $ref: "#/components/schemas/PartialRADIUSServer"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_configurations_one_radius_servers
      summary: Add to radius_servers
      description: Needs a right in the section radius.
      tags:
        - radius_servers
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialRADIUSServer"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/radius_servers/{radius_server}:
    get:
      operationId: get_configurations_one_radius_servers_one
      summary: Read one of radius_servers; the name new gives the defaults
      description: Needs a right in the section radius.
      tags:
        - radius_servers
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: radius_server
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/RADIUSServer"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations_one_radius_servers_one
      summary: Change or rename one of radius_servers
      description: Needs a right in the section radius.
      tags:
        - radius_servers
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: radius_server
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialRADIUSServer"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_configurations_one_radius_servers_one
      summary: Add to radius_servers under this name
      description: Needs a right in the section radius.
      tags:
        - radius_servers
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: radius_server
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialRADIUSServer"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    delete:
      operationId: delete_configurations_one_radius_servers_one
      summary: Delete one of radius_servers
      description: Needs a right in the section radius.
      tags:
        - radius_servers
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: radius_server
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/h248_stacks:
    get:
      operationId: get_configurations_one_h248_stacks
      summary: List h248_stacks
      description: Needs a right in the section h.248.
      tags:
        - h248_stacks
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/offset"
        - $ref: "#/components/parameters/filter"
        - $ref: "#/components/parameters/called"
        - $ref: "#/components/parameters/sort"
        - $ref: "#/components/parameters/format"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
            X-Total-Count:
              description: How many members fit, on all pages.
              schema:
                type: integer
          content:
            application/json:
              schema:
                type: object
                properties:
                  "***meta***":
                    type: object
                    additionalProperties: true
                additionalProperties:
                  $ref: "#/components/schemas/PartialH248Stack"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations_one_h248_stacks
      summary: Change several h248_stacks
      description: Needs a right in the section h.248.
      tags:
        - h248_stacks
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties:
                $ref: "#/components/schemas/PartialH248Stack"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_configurations_one_h248_stacks
      summary: Add to h248_stacks
      description: Needs a right in the section h.248.
      tags:
        - h248_stacks
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialH248Stack"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/h248_stacks/{h248_stack}:
    get:
      operationId: get_configurations_one_h248_stacks_one
      summary: Read one of h248_stacks; the name new gives the defaults
      description: Needs a right in the section h.248.
      tags:
        - h248_stacks
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: h248_stack
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/H248Stack"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations_one_h248_stacks_one
      summary: Change or rename one of h248_stacks
      description: Needs a right in the section h.248.
      tags:
        - h248_stacks
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: h248_stack
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialH248Stack"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_configurations_one_h248_stacks_one
      summary: Add to h248_stacks under this name
      description: Needs a right in the section h.248.
      tags:
        - h248_stacks
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: h248_stack
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialH248Stack"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    delete:
      operationId: delete_configurations_one_h248_stacks_one
      summary: Delete one of h248_stacks
      description: Needs a right in the section h.248.
      tags:
        - h248_stacks
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: h248_stack
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /systems:
    get:
      operationId: get_systems
      summary: List systems
      description: Needs a right in the section system.
      tags:
        - systems
      parameters:
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/offset"
        - $ref: "#/components/parameters/filter"
        - $ref: "#/components/parameters/called"
        - $ref: "#/components/parameters/sort"
        - $ref: "#/components/parameters/format"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
            X-Total-Count:
              description: How many members fit, on all pages.
              schema:
                type: integer
          content:
            application/json:
              schema:
                type: object
                properties:
                  "***meta***":
                    type: object
                    additionalProperties: true
                additionalProperties:
                  $ref: "#/components/schemas/PartialSystem"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /systems/{system}:
    get:
      operationId: get_systems_one
      summary: Read one of systems; the name new gives the defaults
      description: Needs a right in the section system.
      tags:
        - systems
      parameters:
        - name: system
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/System"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_systems_one
      summary: Change a system. Giving target_configuration activates that configuration
      description: Needs Read/Write in the section system.
      tags:
        - operations
      parameters:
        - name: system
          in: path
          required: true
          schema:
            type: string
        - name: strict
          in: query
          description: no skips unknown attributes with a warning.
          schema:
            type: string
        - name: replace
          in: query
          description: yes returns omitted attributes to their defaults.
          schema:
            type: string
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                name:
                  type: string
                  maxLength: 1024
                  format: name
                  description: Name of this system, as given by --system.
                  x-default: ""
                target_configuration:
                  type: string
                  maxLength: 1024
                  format: line
                  description: Write a configuration's name here to activate it.
                  x-refers-to: /configurations
                  x-default: ""
                active_configuration:
                  type: string
                  maxLength: 1024
                  format: line
                  description: The configuration that new calls use.
                  x-refers-to: /configurations
                  readOnly: true
                  x-default: ""
                listeners:
                  type: array
                  maxItems: 1000
                  description: Where this system listens, in place of what a configuration's transport servers say. It applies from the next activation.
                  x-default: []
                  items:
                    type: object
                    properties:
                      transport_server:
                        type: string
                        maxLength: 1024
                        format: name
                        description: Name of the transport server.
                        minLength: 1
                        x-default: ""
                      address:
                        type: string
                        maxLength: 1024
                        format: address
                        description: Local address. Empty keeps the configuration's.
                        x-default: ""
                      port:
                        type: integer
                        description: Local port. 0 keeps the configuration's.
                        minimum: 0
                        maximum: 65535
                        x-default: 0
                      advertised_address:
                        type: string
                        maxLength: 1024
                        format: host-port
                        description: Host or host:port for Via and Contact. Empty keeps the configuration's.
                        x-default: ""
                      "***meta***":
                        type: object
                        additionalProperties: true
                    additionalProperties: false
                allowed_addresses:
                  type: array
                  maxItems: 1000
                  description: Addresses and CIDR ranges that may use this system's API. Empty allows all.
                  x-default: []
                  items:
                    type: string
                    format: cidr
                    minLength: 1
                    maxLength: 1024
                trusted_proxies:
                  type: array
                  maxItems: 1000
                  description: Addresses and CIDR ranges whose X-Forwarded-For and X-Forwarded-Proto are believed.
                  x-default: []
                  items:
                    type: string
                    format: cidr
                    minLength: 1
                    maxLength: 1024
                confirm_within:
                  type: string
                  maxLength: 1024
                  format: duration
                  description: Revert the activation after this long, unless it is confirmed.
                  x-between:
                    - 1 second
                    - 7 days
                  x-default: ""
                canary:
                  type: object
                  description: Give it only a share of new calls at first, and revert it if they fare worse.
                  x-default: {}
                  properties:
                    percent:
                      type: integer
                      description: The share of new calls that the canary gets. With 100, it is compared with the time before.
                      minimum: 1
                      maximum: 100
                      x-default: 10
                    duration:
                      type: string
                      maxLength: 1024
                      format: duration
                      description: The canary is promoted to all calls after this long, unless it was worse.
                      minLength: 1
                      x-between:
                        - 1 second
                        - 7 days
                      x-default: 10 minutes
                    if_too_few_calls:
                      type: string
                      enum:
                        - promote
                        - revert
                      description: What becomes of the canary if there were too few calls to judge.
                      x-default: promote
                    "***meta***":
                      type: object
                      additionalProperties: true
                  additionalProperties: false
                message:
                  type: string
                  maxLength: 1024
                  format: line
                  description: Why the change is made.
                  x-default: ""
                commit:
                  type: string
                  maxLength: 128
                  format: token
                  description: The commit of the source that it came from.
                  x-default: ""
                target_version:
                  type: string
                  maxLength: 1024
                  format: line
                  description: Refuse with 412 unless this is still the ETag of the configuration to activate.
                  x-default: ""
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties: false
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required:
                  - message
                properties:
                  message:
                    type: string
                  revision:
                    type: integer
                  warnings:
                    type: array
                    items:
                      type: object
                      required:
                        - path
                        - message
                      properties:
                        path:
                          type: string
                        message:
                          type: string
                        example:
                          type: object
                          additionalProperties: true
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    delete:
      operationId: delete_systems_one
      summary: Forget a system that no longer runs, with its revisions
      description: Needs Read/Write in the section system.
      tags:
        - operations
      parameters:
        - name: system
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /automatic_updates:
    get:
      operationId: get_automatic_updates
      summary: List automatic_updates
      description: Needs a right in the section system.
      tags:
        - automatic_updates
      parameters:
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/offset"
        - $ref: "#/components/parameters/filter"
        - $ref: "#/components/parameters/called"
        - $ref: "#/components/parameters/sort"
        - $ref: "#/components/parameters/format"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
            X-Total-Count:
              description: How many members fit, on all pages.
              schema:
                type: integer
          content:
            application/json:
              schema:
                type: object
                properties:
                  "***meta***":
                    type: object
                    additionalProperties: true
                additionalProperties:
                  $ref: "#/components/schemas/PartialAutomaticUpdate"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_automatic_updates
      summary: Change several automatic_updates
      description: Needs a right in the section system.
      tags:
        - automatic_updates
      parameters:
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties:
                $ref: "#/components/schemas/PartialAutomaticUpdate"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_automatic_updates
      summary: Add to automatic_updates
      description: Needs a right in the section system.
      tags:
        - automatic_updates
      parameters:
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialAutomaticUpdate"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /automatic_updates/{automatic_update}:
    get:
      operationId: get_automatic_updates_one
      summary: Read one of automatic_updates; the name new gives the defaults
      description: Needs a right in the section system.
      tags:
        - automatic_updates
      parameters:
        - name: automatic_update
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/documentation"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          headers:
            ETag:
              description: The version, for If-Match and If-None-Match.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/AutomaticUpdate"
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_automatic_updates_one
      summary: Change or rename one of automatic_updates
      description: Needs a right in the section system.
      tags:
        - automatic_updates
      parameters:
        - name: automatic_update
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/replace"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialAutomaticUpdate"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_automatic_updates_one
      summary: Add to automatic_updates under this name
      description: Needs a right in the section system.
      tags:
        - automatic_updates
      parameters:
        - name: automatic_update
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/untyped"
        - $ref: "#/components/parameters/recursive"
        - $ref: "#/components/parameters/copy_from"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PartialAutomaticUpdate"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    delete:
      operationId: delete_automatic_updates_one
      summary: Delete one of automatic_updates
      description: Needs a right in the section system.
      tags:
        - automatic_updates
      parameters:
        - name: automatic_update
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/dry_run"
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/validate:
    post:
      operationId: post_configurations_one_validate
      summary: Validate a configuration and run its route tests and route rules
      description: Needs Read in the section configurations.
      tags:
        - operations
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: system
          in: query
          description: The system that is to answer, if not this one.
          schema:
            type: string
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required:
                  - message
                  - errors
                  - warnings
                  - tests
                properties:
                  message:
                    type: string
                  errors:
                    type: array
                    items:
                      type: object
                      required:
                        - path
                        - message
                      properties:
                        path:
                          type: string
                        message:
                          type: string
                        example:
                          type: object
                          additionalProperties: true
                  warnings:
                    type: array
                    items:
                      type: object
                      required:
                        - path
                        - message
                      properties:
                        path:
                          type: string
                        message:
                          type: string
                        example:
                          type: object
                          additionalProperties: true
                  tests:
                    type: array
                    items:
                      type: object
                      required:
                        - name
                        - passed
                        - message
                      properties:
                        name:
                          type: string
                        passed:
                          type: boolean
                        message:
                          type: string
                  rules:
                    type: array
                    items:
                      type: object
                      required:
                        - name
                        - passed
                        - message
                      properties:
                        name:
                          type: string
                        passed:
                          type: boolean
                        message:
                          type: string
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/simulate:
    post:
      operationId: post_configurations_one_simulate
      summary: Route a described call, without sending a packet
      description: Needs Read in the section routes.
      tags:
        - operations
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: untyped
          in: query
          description: The body is JSON made from YAML.
          schema:
            type: string
        - name: system
          in: query
          description: The system that is to answer, if not this one.
          schema:
            type: string
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                call_params:
                  type: object
                  description: The incoming call. Any other call parameter may be added.
                  x-default: {}
                  properties:
                    nap:
                      type: string
                      maxLength: 1024
                      format: line
                      description: Incoming NAP.
                      x-refers-to: naps
                      x-default: ""
                    called:
                      type: string
                      maxLength: 128
                      format: line
                      description: Called number.
                      x-default: ""
                    calling:
                      type: string
                      maxLength: 128
                      format: line
                      description: Calling number.
                      x-default: ""
                    "***meta***":
                      type: object
                      additionalProperties: true
                  additionalProperties: true
                nap_list:
                  type: array
                  maxItems: 1000
                  description: The status to assume for some NAPs. An availability_percent of 0 makes one down. Other NAPs count as available.
                  x-default: []
                  items:
                    type: object
                    properties:
                      name:
                        type: string
                        maxLength: 1024
                        format: line
                        description: The NAP whose status this entry gives.
                        x-refers-to: naps
                        x-default: ""
                      "***meta***":
                        type: object
                        additionalProperties: true
                    additionalProperties: true
                params:
                  type: object
                  description: "Answers to assume for look-ups: authorization, enum_query, dns_query, http, http_query and ldap."
                  x-default: {}
                  additionalProperties: true
                time:
                  type: string
                  maxLength: 1024
                  format: time
                  description: Time of the call, such as 2026-01-31T22:00:00Z. Empty is now.
                  x-default: ""
                seed:
                  type: integer
                  description: Seeds the draw among routes of equal priority, so that their order repeats. 0 draws at random.
                  minimum: 0
                  maximum: 4294967295
                  x-default: 0
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties: false
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required:
                  - reason
                  - attempts
                  - explanation
                  - output
                  - params
                properties:
                  reason:
                    type: string
                  attempts:
                    type: array
                    items:
                      type: object
                      required:
                        - route
                        - nap
                        - called
                        - calling
                        - tier
                      properties:
                        route:
                          type: string
                        nap:
                          type: string
                        called:
                          type: string
                        calling:
                          type: string
                        tier:
                          type: integer
                        cost:
                          type: object
                          required:
                            - deck
                            - prefix
                            - rate
                          properties:
                            deck:
                              type: string
                            prefix:
                              type: string
                            rate:
                              type: string
                  price:
                    type: object
                    required:
                      - deck
                      - prefix
                      - rate
                    properties:
                      deck:
                        type: string
                      prefix:
                        type: string
                      rate:
                        type: string
                  explanation:
                    type: array
                    items:
                      type: string
                  output:
                    type: array
                    items:
                      type: string
                  params:
                    type: object
                    additionalProperties: true
                  warnings:
                    type: array
                    items:
                      type: object
                      required:
                        - path
                        - message
                      properties:
                        path:
                          type: string
                        message:
                          type: string
                        example:
                          type: object
                          additionalProperties: true
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/diff:
    get:
      operationId: get_configurations_one_diff
      summary: List how a configuration differs from another
      description: Needs Read in the section configurations.
      tags:
        - operations
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: against
          in: query
          description: active (the default), a configuration's name, or revision:N.
          schema:
            type: string
        - name: lines
          in: query
          description: yes adds the lines that differ, for 20 text files of up to 1 MiB.
          schema:
            type: string
        - name: system
          in: query
          description: The system that is to answer, if not this one.
          schema:
            type: string
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required:
                  - changes
                properties:
                  changes:
                    type: array
                    items:
                      type: object
                      required:
                        - op
                        - path
                      properties:
                        op:
                          enum:
                            - add
                            - remove
                            - change
                        path:
                          type: string
                        before: {}
                        after: {}
                        lines:
                          type: object
                          required:
                            - total
                            - shown
                          properties:
                            total:
                              type: integer
                            shown:
                              type: array
                              items:
                                type: object
                                required:
                                  - op
                                  - line
                                  - text
                                properties:
                                  op:
                                    enum:
                                      - add
                                      - remove
                                  line:
                                    type: integer
                                  text:
                                    type: string
                        rates:
                          type: object
                          required:
                            - new
                            - removed
                            - dearer
                            - cheaper
                            - largest_rises
                          properties:
                            new:
                              type: integer
                            removed:
                              type: integer
                            dearer:
                              type: integer
                            cheaper:
                              type: integer
                            largest_rises:
                              type: array
                              items:
                                type: object
                                required:
                                  - prefix
                                  - destination
                                  - before
                                  - after
                                properties:
                                  prefix:
                                    type: string
                                  destination:
                                    type: string
                                  before:
                                    type: string
                                  after:
                                    type: string
                                  calling_prefix:
                                    type: string
                                  effective:
                                    type: string
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/replay:
    post:
      operationId: post_configurations_one_replay
      summary: Route recent calls by this configuration and by the active one, and list those that differ
      description: Needs Read in the section routes.
      tags:
        - operations
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: system
          in: query
          description: The system that is to answer, if not this one.
          schema:
            type: string
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                calls:
                  type: array
                  maxItems: 100000
                  description: Calls to route in place of the recent real ones.
                  x-default: []
                  items:
                    type: object
                    description: The incoming call. Any other call parameter may be added.
                    x-default: {}
                    properties:
                      nap:
                        type: string
                        maxLength: 1024
                        format: line
                        description: Incoming NAP.
                        x-refers-to: naps
                        x-default: ""
                      called:
                        type: string
                        maxLength: 128
                        format: line
                        description: Called number.
                        x-default: ""
                      calling:
                        type: string
                        maxLength: 128
                        format: line
                        description: Calling number.
                        x-default: ""
                      "***meta***":
                        type: object
                        additionalProperties: true
                    additionalProperties: true
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties: false
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required:
                  - replayed
                  - changed
                  - changes
                properties:
                  replayed:
                    type: integer
                  changed:
                    type: integer
                  cost:
                    type: object
                    required:
                      - before
                      - after
                    properties:
                      before:
                        type: string
                      after:
                        type: string
                  price:
                    type: object
                    required:
                      - before
                      - after
                    properties:
                      before:
                        type: string
                      after:
                        type: string
                  changes:
                    type: array
                    items:
                      type: object
                      required:
                        - kind
                        - before
                        - after
                        - count
                        - examples
                      properties:
                        kind:
                          type: string
                        before:
                          type: object
                          required:
                            - reason
                            - naps
                            - routes
                          properties:
                            reason:
                              type: string
                            naps:
                              type: array
                              items:
                                type: string
                            routes:
                              type: array
                              items:
                                type: string
                        after:
                          type: object
                          required:
                            - reason
                            - naps
                            - routes
                          properties:
                            reason:
                              type: string
                            naps:
                              type: array
                              items:
                                type: string
                            routes:
                              type: array
                              items:
                                type: string
                        count:
                          type: integer
                        examples:
                          type: array
                          items:
                            type: object
                            additionalProperties: true
                  fallbacks:
                    type: object
                    required:
                      - changed
                      - changes
                    properties:
                      changed:
                        type: integer
                      changes:
                        type: array
                        items:
                          type: object
                          required:
                            - before
                            - after
                            - count
                            - examples
                          properties:
                            before:
                              type: array
                              items:
                                type: string
                            after:
                              type: array
                              items:
                                type: string
                            count:
                              type: integer
                            examples:
                              type: array
                              items:
                                type: object
                                additionalProperties: true
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/impact:
    post:
      operationId: post_configurations_one_impact
      summary: Compare what this configuration and another do to every possible call
      description: Needs Read in the section routes and Read in the section naps and Read in the section nap_columns and Read in the section file_db and Read in the section gateway and Read in the section sip.
      tags:
        - operations
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: against
          in: query
          description: active (the default), a configuration's name, or revision:N.
          schema:
            type: string
        - name: system
          in: query
          description: The system that is to answer, if not this one.
          schema:
            type: string
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required:
                  - complete
                  - unproven
                  - changes
                properties:
                  complete:
                    type: boolean
                    description: No call is routed differently but those in changes.
                  unproven:
                    type: array
                    items:
                      type: object
                      required:
                        - path
                        - message
                      properties:
                        path:
                          type: string
                        message:
                          type: string
                        example:
                          type: object
                          additionalProperties: true
                  changes:
                    type: array
                    items:
                      type: object
                      required:
                        - kind
                        - nap
                        - called
                        - message
                        - before
                        - after
                        - example
                      properties:
                        kind:
                          enum:
                            - lost
                            - gained
                            - source
                            - moved
                            - redialled
                            - fallback
                            - share
                            - refused
                        nap:
                          type: string
                        called:
                          type: string
                        calling:
                          type: string
                        when:
                          type: string
                        message:
                          type: string
                        before:
                          type: object
                          required: []
                          properties:
                            reason:
                              type: string
                            naps:
                              type: array
                              items:
                                type: string
                            routes:
                              type: array
                              items:
                                type: string
                            attempts:
                              type: array
                              items:
                                type: object
                                required:
                                  - route
                                  - nap
                                  - called
                                  - calling
                                  - tier
                                  - share
                                properties:
                                  route:
                                    type: string
                                  nap:
                                    type: string
                                  called:
                                    type: string
                                  calling:
                                    type: string
                                  tier:
                                    type: integer
                                  share:
                                    type: number
                            settings:
                              type: object
                              additionalProperties: true
                        after:
                          type: object
                          required: []
                          properties:
                            reason:
                              type: string
                            naps:
                              type: array
                              items:
                                type: string
                            routes:
                              type: array
                              items:
                                type: string
                            attempts:
                              type: array
                              items:
                                type: object
                                required:
                                  - route
                                  - nap
                                  - called
                                  - calling
                                  - tier
                                  - share
                                properties:
                                  route:
                                    type: string
                                  nap:
                                    type: string
                                  called:
                                    type: string
                                  calling:
                                    type: string
                                  tier:
                                    type: integer
                                  share:
                                    type: number
                            settings:
                              type: object
                              additionalProperties: true
                        example:
                          type: object
                          description: A body for simulate.
                          additionalProperties: true
                        recent_calls:
                          type: integer
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/plan:
    post:
      operationId: post_configurations_one_plan
      summary: Show what applying a configuration would change, and change nothing
      description: Needs Read in the section configurations.
      tags:
        - operations
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: strict
          in: query
          description: no skips unknown attributes with a warning.
          schema:
            type: string
        - name: untyped
          in: query
          description: The body is JSON made from YAML.
          schema:
            type: string
        - name: probe
          in: query
          description: yes sends OPTIONS to each new or changed NAP address.
          schema:
            type: string
        - name: system
          in: query
          description: The system that is to answer, if not this one.
          schema:
            type: string
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              type: object
              description: The whole configuration, as a recursive GET returns it.
              x-default: {}
              additionalProperties: true
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required:
                  - message
                  - etag
                  - active_configuration
                  - changes
                  - active_changes
                  - listeners_changed
                  - errors
                  - warnings
                  - tests
                properties:
                  message:
                    type: string
                  etag:
                    type:
                      - string
                      - "null"
                    description: For If-Match on apply. Null if the configuration is new.
                  active_configuration:
                    type: string
                  active_revision:
                    type: integer
                  changes:
                    type: array
                    items:
                      type: object
                      required:
                        - op
                        - path
                      properties:
                        op:
                          enum:
                            - add
                            - remove
                            - change
                        path:
                          type: string
                        before: {}
                        after: {}
                        lines:
                          type: object
                          required:
                            - total
                            - shown
                          properties:
                            total:
                              type: integer
                            shown:
                              type: array
                              items:
                                type: object
                                required:
                                  - op
                                  - line
                                  - text
                                properties:
                                  op:
                                    enum:
                                      - add
                                      - remove
                                  line:
                                    type: integer
                                  text:
                                    type: string
                        rates:
                          type: object
                          required:
                            - new
                            - removed
                            - dearer
                            - cheaper
                            - largest_rises
                          properties:
                            new:
                              type: integer
                            removed:
                              type: integer
                            dearer:
                              type: integer
                            cheaper:
                              type: integer
                            largest_rises:
                              type: array
                              items:
                                type: object
                                required:
                                  - prefix
                                  - destination
                                  - before
                                  - after
                                properties:
                                  prefix:
                                    type: string
                                  destination:
                                    type: string
                                  before:
                                    type: string
                                  after:
                                    type: string
                                  calling_prefix:
                                    type: string
                                  effective:
                                    type: string
                    description: Against the stored configuration of this name.
                  active_changes:
                    type: array
                    items:
                      type: object
                      required:
                        - op
                        - path
                      properties:
                        op:
                          enum:
                            - add
                            - remove
                            - change
                        path:
                          type: string
                        before: {}
                        after: {}
                        lines:
                          type: object
                          required:
                            - total
                            - shown
                          properties:
                            total:
                              type: integer
                            shown:
                              type: array
                              items:
                                type: object
                                required:
                                  - op
                                  - line
                                  - text
                                properties:
                                  op:
                                    enum:
                                      - add
                                      - remove
                                  line:
                                    type: integer
                                  text:
                                    type: string
                        rates:
                          type: object
                          required:
                            - new
                            - removed
                            - dearer
                            - cheaper
                            - largest_rises
                          properties:
                            new:
                              type: integer
                            removed:
                              type: integer
                            dearer:
                              type: integer
                            cheaper:
                              type: integer
                            largest_rises:
                              type: array
                              items:
                                type: object
                                required:
                                  - prefix
                                  - destination
                                  - before
                                  - after
                                properties:
                                  prefix:
                                    type: string
                                  destination:
                                    type: string
                                  before:
                                    type: string
                                  after:
                                    type: string
                                  calling_prefix:
                                    type: string
                                  effective:
                                    type: string
                    description: Against what the system runs.
                  listeners_changed:
                    type: boolean
                    description: The system's own listeners are not those that it runs with.
                  errors:
                    type: array
                    items:
                      type: object
                      required:
                        - path
                        - message
                      properties:
                        path:
                          type: string
                        message:
                          type: string
                        example:
                          type: object
                          additionalProperties: true
                  warnings:
                    type: array
                    items:
                      type: object
                      required:
                        - path
                        - message
                      properties:
                        path:
                          type: string
                        message:
                          type: string
                        example:
                          type: object
                          additionalProperties: true
                  tests:
                    type: array
                    items:
                      type: object
                      required:
                        - name
                        - passed
                        - message
                      properties:
                        name:
                          type: string
                        passed:
                          type: boolean
                        message:
                          type: string
                  rules:
                    type: array
                    items:
                      type: object
                      required:
                        - name
                        - passed
                        - message
                      properties:
                        name:
                          type: string
                        passed:
                          type: boolean
                        message:
                          type: string
                  impact:
                    type: object
                    required:
                      - complete
                      - unproven
                      - changes
                    properties:
                      complete:
                        type: boolean
                        description: No call is routed differently but those in changes.
                      unproven:
                        type: array
                        items:
                          type: object
                          required:
                            - path
                            - message
                          properties:
                            path:
                              type: string
                            message:
                              type: string
                            example:
                              type: object
                              additionalProperties: true
                      changes:
                        type: array
                        items:
                          type: object
                          required:
                            - kind
                            - nap
                            - called
                            - message
                            - before
                            - after
                            - example
                          properties:
                            kind:
                              enum:
                                - lost
                                - gained
                                - source
                                - moved
                                - redialled
                                - fallback
                                - share
                                - refused
                            nap:
                              type: string
                            called:
                              type: string
                            calling:
                              type: string
                            when:
                              type: string
                            message:
                              type: string
                            before:
                              type: object
                              required: []
                              properties:
                                reason:
                                  type: string
                                naps:
                                  type: array
                                  items:
                                    type: string
                                routes:
                                  type: array
                                  items:
                                    type: string
                                attempts:
                                  type: array
                                  items:
                                    type: object
                                    required:
                                      - route
                                      - nap
                                      - called
                                      - calling
                                      - tier
                                      - share
                                    properties:
                                      route:
                                        type: string
                                      nap:
                                        type: string
                                      called:
                                        type: string
                                      calling:
                                        type: string
                                      tier:
                                        type: integer
                                      share:
                                        type: number
                                settings:
                                  type: object
                                  additionalProperties: true
                            after:
                              type: object
                              required: []
                              properties:
                                reason:
                                  type: string
                                naps:
                                  type: array
                                  items:
                                    type: string
                                routes:
                                  type: array
                                  items:
                                    type: string
                                attempts:
                                  type: array
                                  items:
                                    type: object
                                    required:
                                      - route
                                      - nap
                                      - called
                                      - calling
                                      - tier
                                      - share
                                    properties:
                                      route:
                                        type: string
                                      nap:
                                        type: string
                                      called:
                                        type: string
                                      calling:
                                        type: string
                                      tier:
                                        type: integer
                                      share:
                                        type: number
                                settings:
                                  type: object
                                  additionalProperties: true
                            example:
                              type: object
                              description: A body for simulate.
                              additionalProperties: true
                            recent_calls:
                              type: integer
                  replay:
                    type: object
                    required:
                      - replayed
                      - changed
                      - changes
                    properties:
                      replayed:
                        type: integer
                      changed:
                        type: integer
                      cost:
                        type: object
                        required:
                          - before
                          - after
                        properties:
                          before:
                            type: string
                          after:
                            type: string
                      price:
                        type: object
                        required:
                          - before
                          - after
                        properties:
                          before:
                            type: string
                          after:
                            type: string
                      changes:
                        type: array
                        items:
                          type: object
                          required:
                            - kind
                            - before
                            - after
                            - count
                            - examples
                          properties:
                            kind:
                              type: string
                            before:
                              type: object
                              required:
                                - reason
                                - naps
                                - routes
                              properties:
                                reason:
                                  type: string
                                naps:
                                  type: array
                                  items:
                                    type: string
                                routes:
                                  type: array
                                  items:
                                    type: string
                            after:
                              type: object
                              required:
                                - reason
                                - naps
                                - routes
                              properties:
                                reason:
                                  type: string
                                naps:
                                  type: array
                                  items:
                                    type: string
                                routes:
                                  type: array
                                  items:
                                    type: string
                            count:
                              type: integer
                            examples:
                              type: array
                              items:
                                type: object
                                additionalProperties: true
                      fallbacks:
                        type: object
                        required:
                          - changed
                          - changes
                        properties:
                          changed:
                            type: integer
                          changes:
                            type: array
                            items:
                              type: object
                              required:
                                - before
                                - after
                                - count
                                - examples
                              properties:
                                before:
                                  type: array
                                  items:
                                    type: string
                                after:
                                  type: array
                                  items:
                                    type: string
                                count:
                                  type: integer
                                examples:
                                  type: array
                                  items:
                                    type: object
                                    additionalProperties: true
                  drift:
                    type: object
                    required:
                      - applied_revision
                      - activations
                      - changes
                      - overwritten
                    properties:
                      applied_revision:
                        type: integer
                      activations:
                        type: array
                        items:
                          type: object
                          required:
                            - revision
                            - user
                            - time
                            - reason
                            - message
                          properties:
                            revision:
                              type: integer
                            user:
                              type: string
                            time:
                              type: string
                            reason:
                              type: string
                            message:
                              type: string
                      changes:
                        type: array
                        items:
                          type: object
                          required:
                            - op
                            - path
                          properties:
                            op:
                              enum:
                                - add
                                - remove
                                - change
                            path:
                              type: string
                            before: {}
                            after: {}
                            lines:
                              type: object
                              required:
                                - total
                                - shown
                              properties:
                                total:
                                  type: integer
                                shown:
                                  type: array
                                  items:
                                    type: object
                                    required:
                                      - op
                                      - line
                                      - text
                                    properties:
                                      op:
                                        enum:
                                          - add
                                          - remove
                                      line:
                                        type: integer
                                      text:
                                        type: string
                            rates:
                              type: object
                              required:
                                - new
                                - removed
                                - dearer
                                - cheaper
                                - largest_rises
                              properties:
                                new:
                                  type: integer
                                removed:
                                  type: integer
                                dearer:
                                  type: integer
                                cheaper:
                                  type: integer
                                largest_rises:
                                  type: array
                                  items:
                                    type: object
                                    required:
                                      - prefix
                                      - destination
                                      - before
                                      - after
                                    properties:
                                      prefix:
                                        type: string
                                      destination:
                                        type: string
                                      before:
                                        type: string
                                      after:
                                        type: string
                                      calling_prefix:
                                        type: string
                                      effective:
                                        type: string
                        description: From the last apply to what the system runs.
                      overwritten:
                        type: boolean
                        description: Applying would change something that these changed.
                  probes:
                    type: array
                    items:
                      type: object
                      required:
                        - nap
                        - address
                        - answered
                      properties:
                        nap:
                          type: string
                        address:
                          type: string
                        answered:
                          type: boolean
                        status:
                          type: integer
                        milliseconds:
                          type: integer
                        problem:
                          type: string
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/apply:
    post:
      operationId: post_configurations_one_apply
      summary: Replace or create a configuration and activate it, as one step
      description: Needs Read in the section configurations.
      tags:
        - operations
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: strict
          in: query
          description: no skips unknown attributes with a warning.
          schema:
            type: string
        - name: untyped
          in: query
          description: The body is JSON made from YAML.
          schema:
            type: string
        - name: activate
          in: query
          description: no only stores it.
          schema:
            type: string
        - name: dry_run
          in: query
          description: yes validates it and counts what would change, and neither stores nor activates it.
          schema:
            type: string
        - name: confirm_within
          in: query
          description: Revert after this duration unless confirmed.
          schema:
            type: string
        - name: canary
          in: query
          description: The percentage of new calls that it gets at first.
          schema:
            type: string
        - name: canary_for
          in: query
          description: How long the canary runs. The default is 10 minutes.
          schema:
            type: string
        - name: if_too_few_calls
          in: query
          description: "promote or revert: what becomes of a canary that had too few calls to judge."
          schema:
            type: string
        - name: message
          in: query
          description: Why the change is made. The revision keeps it.
          schema:
            type: string
        - name: commit
          in: query
          description: The commit of the source. The revision keeps it.
          schema:
            type: string
        - name: refuse_drift
          in: query
          description: yes refuses to overwrite what someone has activated since the last apply.
          schema:
            type: string
        - name: rollout
          in: query
          description: Set by a rollout, whose canaries are reverted together.
          schema:
            type: string
        - name: system
          in: query
          description: The system that is to answer, if not this one.
          schema:
            type: string
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              type: object
              description: The whole configuration, as a recursive GET returns it.
              x-default: {}
              additionalProperties: true
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required:
                  - message
                properties:
                  message:
                    type: string
                  revision:
                    type: integer
                  added:
                    type: integer
                  changed:
                    type: integer
                  deleted:
                    type: integer
                  dry_run:
                    type: boolean
                  warnings:
                    type: array
                    items:
                      type: object
                      required:
                        - path
                        - message
                      properties:
                        path:
                          type: string
                        message:
                          type: string
                        example:
                          type: object
                          additionalProperties: true
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/rollout:
    post:
      operationId: post_configurations_one_rollout
      summary: Apply a configuration to several systems in turn; at the first failure, revert those already done
      description: Needs Read in the section configurations and Read/Write in the section system.
      tags:
        - operations
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: systems
          in: query
          description: Their names, in order, separated by commas.
          schema:
            type: string
        - name: confirm_within
          in: query
          description: Revert after this duration unless confirmed.
          schema:
            type: string
        - name: canary
          in: query
          description: The percentage of new calls that it gets at first.
          schema:
            type: string
        - name: canary_for
          in: query
          description: How long the canary runs. The default is 10 minutes.
          schema:
            type: string
        - name: if_too_few_calls
          in: query
          description: "promote or revert: what becomes of a canary that had too few calls to judge."
          schema:
            type: string
        - name: message
          in: query
          description: Why the change is made. The revision keeps it.
          schema:
            type: string
        - name: commit
          in: query
          description: The commit of the source. The revision keeps it.
          schema:
            type: string
        - name: refuse_drift
          in: query
          description: yes refuses to overwrite what someone has activated since the last apply.
          schema:
            type: string
        - name: strict
          in: query
          description: no skips unknown attributes with a warning.
          schema:
            type: string
        - name: untyped
          in: query
          description: The body is JSON made from YAML.
          schema:
            type: string
        - $ref: "#/components/parameters/If-Match"
        - $ref: "#/components/parameters/If-None-Match"
      requestBody:
        content:
          application/json:
            schema:
              type: object
              description: The whole configuration, as a recursive GET returns it.
              x-default: {}
              additionalProperties: true
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required:
                  - message
                  - revisions
                properties:
                  message:
                    type: string
                  revisions:
                    type: array
                    items:
                      type: object
                      required:
                        - system
                        - revision
                      properties:
                        system:
                          type: string
                        revision:
                          type: integer
                  warnings:
                    type: array
                    items:
                      type: object
                      required:
                        - path
                        - message
                      properties:
                        path:
                          type: string
                        message:
                          type: string
                        example:
                          type: object
                          additionalProperties: true
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /restore:
    post:
      operationId: post_restore
      summary: Replace the whole store with the backup file in the body, while calls go on. It takes every right
      description: Needs Read/Write in the section system and Read/Write in the section users.
      tags:
        - operations
      parameters: []
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /systems/{system}/revisions:
    get:
      operationId: get_systems_one_revisions
      summary: List who activated what and when, newest first
      description: Needs Read in the section system.
      tags:
        - operations
      parameters:
        - name: system
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required:
                  - revisions
                properties:
                  revisions:
                    type: array
                    items:
                      type: object
                      required:
                        - revision
                        - configuration
                        - user
                        - time
                        - reason
                        - active
                        - reverted
                      properties:
                        revision:
                          type: integer
                        configuration:
                          type: string
                        user:
                          type: string
                        time:
                          type: string
                        reason:
                          type: string
                        message:
                          type: string
                        commit:
                          type: string
                        active:
                          type: boolean
                        reverted:
                          type: boolean
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /systems/{system}/confirm:
    post:
      operationId: post_systems_one_confirm
      summary: Keep an activation that would otherwise revert, or promote a canary
      description: Needs Read/Write in the section system.
      tags:
        - operations
      parameters:
        - name: system
          in: path
          required: true
          schema:
            type: string
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /systems/{system}/rollback:
    post:
      operationId: post_systems_one_rollback
      summary: Run an earlier revision again, or revert a canary
      description: Needs Read/Write in the section system.
      tags:
        - operations
      parameters:
        - name: system
          in: path
          required: true
          schema:
            type: string
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                revision:
                  type: integer
                  description: The revision to run again. 0 is the previous one that was not reverted.
                  minimum: 0
                  maximum: 9007199254740991
                  x-default: 0
                message:
                  type: string
                  maxLength: 1024
                  format: line
                  description: Why the change is made.
                  x-default: ""
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties: false
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required:
                  - message
                  - revision
                properties:
                  message:
                    type: string
                  revision:
                    type: integer
                  warnings:
                    type: array
                    items:
                      type: object
                      required:
                        - path
                        - message
                      properties:
                        path:
                          type: string
                        message:
                          type: string
                        example:
                          type: object
                          additionalProperties: true
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /systems/{system}/lock:
    post:
      operationId: post_systems_one_lock
      summary: Refuse new calls with 503
      description: Needs Read/Write in the section system.
      tags:
        - operations
      parameters:
        - name: system
          in: path
          required: true
          schema:
            type: string
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                grace:
                  type: string
                  maxLength: 1024
                  format: duration
                  description: End the remaining calls after this long. Empty lets them end by themselves.
                  x-between:
                    - 0 seconds
                    - 7 days
                  x-default: ""
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties: false
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /systems/{system}/unlock:
    post:
      operationId: post_systems_one_unlock
      summary: Take new calls again
      description: Needs Read/Write in the section system.
      tags:
        - operations
      parameters:
        - name: system
          in: path
          required: true
          schema:
            type: string
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /automatic_updates/{automatic_update}/run:
    post:
      operationId: post_automatic_updates_one_run
      summary: Fetch an automatic update's URL now, and activate it if it is new
      description: Needs Read/Write in the section system.
      tags:
        - operations
      parameters:
        - name: automatic_update
          in: path
          required: true
          schema:
            type: string
        - name: force
          in: query
          description: yes takes a version that shrank, was rolled back, or overwrites someone's change. Route tests and rules still hold.
          schema:
            type: string
        - name: system
          in: query
          description: The system that is to answer, if not this one.
          schema:
            type: string
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required:
                  - message
                  - changed
                properties:
                  message:
                    type: string
                  changed:
                    type: boolean
                  revision:
                    type: integer
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /automatic_updates/{automatic_update}/status:
    get:
      operationId: get_automatic_updates_one_status
      summary: Show how an automatic update last fared, and when it runs next
      description: Needs Read in the section system and Read in the section status.
      tags:
        - operations
      parameters:
        - name: automatic_update
          in: path
          required: true
          schema:
            type: string
        - name: system
          in: query
          description: The system that is to answer, if not this one.
          schema:
            type: string
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required:
                  - state
                  - message
                  - version
                  - last_run
                  - last_success
                  - last_change
                  - next_run
                  - activations
                properties:
                  state:
                    enum:
                      - new
                      - ok
                      - running
                      - waiting
                      - failed
                      - rolled_back
                      - overridden
                      - disabled
                  message:
                    type: string
                  version:
                    type:
                      - string
                      - "null"
                  last_run:
                    type:
                      - string
                      - "null"
                  last_success:
                    type:
                      - string
                      - "null"
                  last_change:
                    type:
                      - string
                      - "null"
                  next_run:
                    type:
                      - string
                      - "null"
                  activations:
                    type: array
                    items:
                      type: object
                      required:
                        - system
                        - revision
                      properties:
                        system:
                          type: string
                        revision:
                          type: integer
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /status:
    get:
      operationId: get_status
      summary: The state of this system, its NAPs and its calls
      description: Needs Read in the section status.
      tags:
        - operations
      parameters:
        - name: system
          in: query
          description: The system that is to answer, if not this one.
          schema:
            type: string
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required:
                  - system
                  - naps
                  - calls
                properties:
                  system:
                    type: object
                    required:
                      - name
                      - version
                      - active_configuration
                      - revision
                      - locked
                      - runtime
                    properties:
                      name:
                        type: string
                      version:
                        type: string
                      active_configuration:
                        type: string
                      revision:
                        type: integer
                      locked:
                        type: boolean
                      confirm_by:
                        type: string
                      reverted:
                        type: object
                        required:
                          - revision
                          - configuration
                          - time
                          - reason
                        properties:
                          revision:
                            type: integer
                          configuration:
                            type: string
                          time:
                            type: string
                          reason:
                            type: string
                      runtime:
                        type: object
                        required:
                          - name
                          - state
                          - restarts
                        properties:
                          name:
                            type: string
                          state:
                            enum:
                              - running
                              - failed
                          problem:
                            type: string
                          restarts:
                            type: integer
                  naps:
                    type: object
                    required:
                      - available_nap_cnt
                      - unavailable_nap_cnt
                      - available_nap_list
                    properties:
                      available_nap_cnt:
                        type: integer
                      unavailable_nap_cnt:
                        type: integer
                      available_nap_list:
                        type: object
                        required:
                          - name
                        properties:
                          name:
                            type: array
                            items:
                              type: string
                  calls:
                    type: object
                    required:
                      - active_call_cnt
                    properties:
                      active_call_cnt:
                        type: integer
                  canary:
                    type: object
                    required:
                      - state
                      - reason
                      - revision
                      - percent
                      - if_too_few_calls
                      - too_few_calls
                      - started_at
                      - ends_at
                      - canary
                      - baseline
                      - naps
                    properties:
                      state:
                        enum:
                          - running
                          - promoted
                          - reverted
                      reason:
                        type: string
                      revision:
                        type: integer
                      percent:
                        type: integer
                      if_too_few_calls:
                        enum:
                          - promote
                          - revert
                      too_few_calls:
                        type: boolean
                      started_at:
                        type: string
                      ends_at:
                        type: string
                      canary:
                        type: object
                        required:
                          - calls
                          - answered
                          - asr
                          - failures
                          - setup_ms
                          - short_calls
                        properties:
                          calls:
                            type: integer
                          answered:
                            type: integer
                          asr:
                            type: integer
                          failures:
                            type: object
                            additionalProperties:
                              type: integer
                          setup_ms:
                            type: integer
                          short_calls:
                            type: integer
                      baseline:
                        type: object
                        required:
                          - calls
                          - answered
                          - asr
                          - failures
                          - setup_ms
                          - short_calls
                        properties:
                          calls:
                            type: integer
                          answered:
                            type: integer
                          asr:
                            type: integer
                          failures:
                            type: object
                            additionalProperties:
                              type: integer
                          setup_ms:
                            type: integer
                          short_calls:
                            type: integer
                      naps:
                        type: array
                        items:
                          type: object
                          required:
                            - nap
                            - direction
                            - canary
                            - baseline
                          properties:
                            nap:
                              type: string
                            direction:
                              enum:
                                - incoming
                                - outgoing
                            canary:
                              type: object
                              required:
                                - calls
                                - answered
                                - asr
                                - failures
                                - setup_ms
                                - short_calls
                              properties:
                                calls:
                                  type: integer
                                answered:
                                  type: integer
                                asr:
                                  type: integer
                                failures:
                                  type: object
                                  additionalProperties:
                                    type: integer
                                setup_ms:
                                  type: integer
                                short_calls:
                                  type: integer
                            baseline:
                              type: object
                              required:
                                - calls
                                - answered
                                - asr
                                - failures
                                - setup_ms
                                - short_calls
                              properties:
                                calls:
                                  type: integer
                                answered:
                                  type: integer
                                asr:
                                  type: integer
                                failures:
                                  type: object
                                  additionalProperties:
                                    type: integer
                                setup_ms:
                                  type: integer
                                short_calls:
                                  type: integer
                  call_legs:
                    type: object
                    additionalProperties: true
                  snmp:
                    type: object
                    additionalProperties: true
                  syslog_log:
                    type: object
                    additionalProperties: true
                  syslog_records:
                    type: object
                    additionalProperties: true
                  store:
                    type: object
                    required:
                      - available
                    properties:
                      available:
                        type: boolean
                      problem:
                        type: string
                  nodes:
                    type: object
                    additionalProperties:
                      type: object
                      required:
                        - state
                        - heartbeat
                        - version
                      properties:
                        state:
                          enum:
                            - up
                            - stopped
                            - lost
                        heartbeat:
                          type: string
                        version:
                          type: string
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /systems/{system}/status:
    get:
      operationId: get_systems_one_status
      summary: The state of a system, its NAPs and its calls
      description: Needs Read in the section status.
      tags:
        - operations
      parameters:
        - name: system
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required:
                  - system
                  - naps
                  - calls
                properties:
                  system:
                    type: object
                    required:
                      - name
                      - version
                      - active_configuration
                      - revision
                      - locked
                      - runtime
                    properties:
                      name:
                        type: string
                      version:
                        type: string
                      active_configuration:
                        type: string
                      revision:
                        type: integer
                      locked:
                        type: boolean
                      confirm_by:
                        type: string
                      reverted:
                        type: object
                        required:
                          - revision
                          - configuration
                          - time
                          - reason
                        properties:
                          revision:
                            type: integer
                          configuration:
                            type: string
                          time:
                            type: string
                          reason:
                            type: string
                      runtime:
                        type: object
                        required:
                          - name
                          - state
                          - restarts
                        properties:
                          name:
                            type: string
                          state:
                            enum:
                              - running
                              - failed
                          problem:
                            type: string
                          restarts:
                            type: integer
                  naps:
                    type: object
                    required:
                      - available_nap_cnt
                      - unavailable_nap_cnt
                      - available_nap_list
                    properties:
                      available_nap_cnt:
                        type: integer
                      unavailable_nap_cnt:
                        type: integer
                      available_nap_list:
                        type: object
                        required:
                          - name
                        properties:
                          name:
                            type: array
                            items:
                              type: string
                  calls:
                    type: object
                    required:
                      - active_call_cnt
                    properties:
                      active_call_cnt:
                        type: integer
                  canary:
                    type: object
                    required:
                      - state
                      - reason
                      - revision
                      - percent
                      - if_too_few_calls
                      - too_few_calls
                      - started_at
                      - ends_at
                      - canary
                      - baseline
                      - naps
                    properties:
                      state:
                        enum:
                          - running
                          - promoted
                          - reverted
                      reason:
                        type: string
                      revision:
                        type: integer
                      percent:
                        type: integer
                      if_too_few_calls:
                        enum:
                          - promote
                          - revert
                      too_few_calls:
                        type: boolean
                      started_at:
                        type: string
                      ends_at:
                        type: string
                      canary:
                        type: object
                        required:
                          - calls
                          - answered
                          - asr
                          - failures
                          - setup_ms
                          - short_calls
                        properties:
                          calls:
                            type: integer
                          answered:
                            type: integer
                          asr:
                            type: integer
                          failures:
                            type: object
                            additionalProperties:
                              type: integer
                          setup_ms:
                            type: integer
                          short_calls:
                            type: integer
                      baseline:
                        type: object
                        required:
                          - calls
                          - answered
                          - asr
                          - failures
                          - setup_ms
                          - short_calls
                        properties:
                          calls:
                            type: integer
                          answered:
                            type: integer
                          asr:
                            type: integer
                          failures:
                            type: object
                            additionalProperties:
                              type: integer
                          setup_ms:
                            type: integer
                          short_calls:
                            type: integer
                      naps:
                        type: array
                        items:
                          type: object
                          required:
                            - nap
                            - direction
                            - canary
                            - baseline
                          properties:
                            nap:
                              type: string
                            direction:
                              enum:
                                - incoming
                                - outgoing
                            canary:
                              type: object
                              required:
                                - calls
                                - answered
                                - asr
                                - failures
                                - setup_ms
                                - short_calls
                              properties:
                                calls:
                                  type: integer
                                answered:
                                  type: integer
                                asr:
                                  type: integer
                                failures:
                                  type: object
                                  additionalProperties:
                                    type: integer
                                setup_ms:
                                  type: integer
                                short_calls:
                                  type: integer
                            baseline:
                              type: object
                              required:
                                - calls
                                - answered
                                - asr
                                - failures
                                - setup_ms
                                - short_calls
                              properties:
                                calls:
                                  type: integer
                                answered:
                                  type: integer
                                asr:
                                  type: integer
                                failures:
                                  type: object
                                  additionalProperties:
                                    type: integer
                                setup_ms:
                                  type: integer
                                short_calls:
                                  type: integer
                  call_legs:
                    type: object
                    additionalProperties: true
                  snmp:
                    type: object
                    additionalProperties: true
                  syslog_log:
                    type: object
                    additionalProperties: true
                  syslog_records:
                    type: object
                    additionalProperties: true
                  store:
                    type: object
                    required:
                      - available
                    properties:
                      available:
                        type: boolean
                      problem:
                        type: string
                  nodes:
                    type: object
                    additionalProperties:
                      type: object
                      required:
                        - state
                        - heartbeat
                        - version
                      properties:
                        state:
                          enum:
                            - up
                            - stopped
                            - lost
                        heartbeat:
                          type: string
                        version:
                          type: string
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/naps/{name}/status:
    get:
      operationId: get_configurations_one_naps_one_status
      summary: A NAP's availability, calls, ASR and drop causes
      description: Needs Read in the section status.
      tags:
        - operations
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: name
          in: path
          required: true
          schema:
            type: string
        - name: recursive
          in: query
          description: Has no effect on status.
          schema:
            type: string
        - name: system
          in: query
          description: The system that is to answer, if not this one.
          schema:
            type: string
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                additionalProperties: true
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations_one_naps_one_status
      summary: Reset a NAP's counters
      description: Needs Read/Write in the section status.
      tags:
        - operations
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: name
          in: path
          required: true
          schema:
            type: string
        - name: system
          in: query
          description: The system that is to answer, if not this one.
          schema:
            type: string
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                reset_stats:
                  type: string
                  enum:
                    - No
                    - Yes
                  description: Yes sets all counters to zero.
                  x-default: No
                reset_asr_stats:
                  type: string
                  enum:
                    - No
                    - Yes
                  description: Yes sets the call counters to zero.
                  x-default: No
                reset_nap_drop_stats:
                  type: string
                  enum:
                    - No
                    - Yes
                  description: Yes sets the drop counters to zero.
                  x-default: No
                reset_rtp_stats:
                  type: string
                  enum:
                    - No
                    - Yes
                  description: Yes sets the counters of anchored audio to zero.
                  x-default: No
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties: false
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/sip_registration_domains/{name}/status:
    get:
      operationId: get_configurations_one_sip_registration_domains_one_status
      summary: A domain's registered users
      description: Needs Read in the section status.
      tags:
        - operations
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: name
          in: path
          required: true
          schema:
            type: string
        - name: recursive
          in: query
          description: Has no effect on status.
          schema:
            type: string
        - name: system
          in: query
          description: The system that is to answer, if not this one.
          schema:
            type: string
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                additionalProperties: true
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/radius_servers/{name}/status:
    get:
      operationId: get_configurations_one_radius_servers_one_status
      summary: Whether a RADIUS server answers, and its counters
      description: Needs Read in the section status.
      tags:
        - operations
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: name
          in: path
          required: true
          schema:
            type: string
        - name: recursive
          in: query
          description: Has no effect on status.
          schema:
            type: string
        - name: system
          in: query
          description: The system that is to answer, if not this one.
          schema:
            type: string
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                additionalProperties: true
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    put:
      operationId: put_configurations_one_radius_servers_one_status
      summary: Take a RADIUS server out of service, or put it back
      description: Needs Read/Write in the section radius.
      tags:
        - operations
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: name
          in: path
          required: true
          schema:
            type: string
        - name: system
          in: query
          description: The system that is to answer, if not this one.
          schema:
            type: string
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                state:
                  type: string
                  enum:
                    - ""
                    - Active
                    - Inactive
                    - active
                    - inactive
                  description: An inactive server gets only polls, until it is made active or the gateway restarts.
                  x-default: ""
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties: false
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/dns_groups/{name}/status:
    get:
      operationId: get_configurations_one_dns_groups_one_status
      summary: Whether a DNS group's servers answer, and its counters
      description: Needs Read in the section status.
      tags:
        - operations
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: name
          in: path
          required: true
          schema:
            type: string
        - name: recursive
          in: query
          description: Has no effect on status.
          schema:
            type: string
        - name: system
          in: query
          description: The system that is to answer, if not this one.
          schema:
            type: string
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                additionalProperties: true
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /configurations/{configuration}/number_registries/{name}/status:
    get:
      operationId: get_configurations_one_number_registries_one_status
      summary: A number registry's size and counters
      description: Needs Read in the section status.
      tags:
        - operations
      parameters:
        - name: configuration
          in: path
          required: true
          schema:
            type: string
        - name: name
          in: path
          required: true
          schema:
            type: string
        - name: recursive
          in: query
          description: Has no effect on status.
          schema:
            type: string
        - name: system
          in: query
          description: The system that is to answer, if not this one.
          schema:
            type: string
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                additionalProperties: true
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /session:
    get:
      operationId: get_session
      summary: Who the request is from, their rights, and which system answers
      tags:
        - operations
      parameters:
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required:
                  - user
                  - system
                  - rights
                properties:
                  user:
                    type: string
                  login_server:
                    type: string
                  system:
                    type: string
                  rights:
                    type: object
                    additionalProperties: true
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    delete:
      operationId: delete_session
      summary: End the login of this request's cookie
      tags:
        - operations
      parameters: []
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_session
      summary: Log in, and get a cookie
      tags:
        - operations
      security: []
      parameters: []
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                user:
                  type: string
                  maxLength: 1024
                  format: line
                  description: Name of the user.
                  x-default: ""
                password:
                  type: string
                  maxLength: 1024
                  format: line
                  description: Its password.
                  x-secret: kept
                  x-default: ""
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties: false
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /audit_log:
    get:
      operationId: get_audit_log
      summary: Who did what, newest first
      description: Needs Read in the section logs.
      tags:
        - operations
      parameters:
        - name: user
          in: query
          description: Only this user, token:NAME, or SERVER:NAME of a login server.
          schema:
            type: string
        - name: action
          in: query
          description: Only this action.
          schema:
            type: string
        - name: address
          in: query
          description: Only from this address.
          schema:
            type: string
        - name: path
          in: query
          description: Only paths that start with this.
          schema:
            type: string
        - name: filter
          in: query
          description: Only entries that contain this text.
          schema:
            type: string
        - name: start
          in: query
          description: Only from this time.
          schema:
            type: string
        - name: end
          in: query
          description: Only up to this time.
          schema:
            type: string
        - name: limit
          in: query
          description: "Entries to return: 100, or up to 1000."
          schema:
            type:
              - integer
              - string
        - name: offset
          in: query
          description: Entries to skip.
          schema:
            type:
              - integer
              - string
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required:
                  - total
                  - entries
                properties:
                  total:
                    type: integer
                  entries:
                    type: array
                    items:
                      type: object
                      required:
                        - id
                        - time
                        - user
                        - address
                        - action
                        - path
                        - message
                        - changes
                      properties:
                        id:
                          type: integer
                        time:
                          type: string
                        user:
                          type: string
                        address:
                          type: string
                        action:
                          type: string
                        path:
                          type: string
                        message:
                          type: string
                        changes:
                          type: array
                          items:
                            type: object
                            additionalProperties: true
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /session/password:
    put:
      operationId: put_session_password
      summary: Change your own password, which ends all your logins
      tags:
        - operations
      parameters: []
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                current_password:
                  type: string
                  maxLength: 1024
                  format: line
                  description: The password that you have now.
                  x-secret: kept
                  x-default: ""
                new_password:
                  type: string
                  maxLength: 1024
                  format: line
                  description: The one to replace it.
                  x-secret: kept
                  x-default: ""
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties: false
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /login_servers/{name}/status:
    get:
      operationId: get_login_servers_one_status
      summary: Whether a login server answered when it was last asked, and its counters
      description: Needs Read in the section users.
      tags:
        - operations
      parameters:
        - name: name
          in: path
          required: true
          schema:
            type: string
        - name: system
          in: query
          description: The system that is to answer, if not this one.
          schema:
            type: string
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required:
                  - state
                properties:
                  state:
                    enum:
                      - Not asked yet
                      - Active
                      - Fault
                      - Disabled
                  problem:
                    type: string
                  servers:
                    type: array
                    items:
                      type: object
                      required:
                        - server
                      properties:
                        server:
                          type: string
                        problem:
                          type: string
                  accepted_cnt:
                    type: integer
                  refused_cnt:
                    type: integer
                  failed_cnt:
                    type: integer
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /ldap_cache:
    delete:
      operationId: delete_ldap_cache
      summary: Forget what LDAP has answered, so that the next call asks again
      description: Needs Read/Write in the section status.
      tags:
        - operations
      parameters:
        - name: number
          in: query
          description: Only this called number, as routing sees it.
          schema:
            type: string
        - name: system
          in: query
          description: The system that is to answer, if not this one.
          schema:
            type: string
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required:
                  - message
                  - deleted
                properties:
                  message:
                    type: string
                  deleted:
                    type: integer
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /read_table:
    post:
      operationId: post_read_table
      summary: Return the .xlsx workbook or CSV file in the body as CSV text, and store nothing
      description: Needs Read/Write in the section file_db.
      tags:
        - operations
      parameters:
        - name: sheet
          in: query
          description: The sheet to read, if the workbook has data in several.
          schema:
            type: string
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required:
                  - content
                properties:
                  content:
                    type: string
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /standard_scripts/{script}:
    get:
      operationId: get_standard_scripts_one
      summary: "Read a standard script as Ruby that routes as it does: simple_routing, simple_routing_sbc, nap_priority_routing, route_priority_routing, percentage_routing, asr_routing, least_cost_routing"
      description: Needs Read in the section routing_script.
      tags:
        - operations
      parameters:
        - name: script
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required:
                  - name
                  - content
                properties:
                  name:
                    type: string
                  content:
                    type: string
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /systems/{system}/test_call:
    post:
      operationId: post_systems_one_test_call
      summary: Place a real call, play a tone, and report the result once the call is over
      description: Needs Read/Write in the section test_call.
      tags:
        - operations
      parameters:
        - name: system
          in: path
          required: true
          schema:
            type: string
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                called:
                  type: string
                  maxLength: 128
                  format: line
                  description: Number to call.
                  x-default: ""
                calling:
                  type: string
                  maxLength: 128
                  format: line
                  description: Calling number.
                  x-default: ""
                nap:
                  type: string
                  maxLength: 1024
                  format: line
                  description: NAP to send the call to, whatever the routes say.
                  x-default: ""
                incoming_nap:
                  type: string
                  maxLength: 1024
                  format: line
                  description: "Instead of nap: route the call as if it came from this NAP."
                  x-default: ""
                duration:
                  type: string
                  maxLength: 1024
                  format: duration
                  description: How long the tone plays once the call is answered.
                  minLength: 1
                  x-between:
                    - 100 milliseconds
                    - 1 minute
                  x-default: 3 seconds
                timeout:
                  type: string
                  maxLength: 1024
                  format: duration
                  description: How long to wait for an answer.
                  minLength: 1
                  x-between:
                    - 100 milliseconds
                    - 2 minutes
                  x-default: 30 seconds
                tone_hz:
                  type: integer
                  description: Frequency of the tone.
                  minimum: 200
                  maximum: 3400
                  x-default: 1004
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties: false
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - cause
                  - sip_status
                  - call_id
                properties:
                  result:
                    enum:
                      - answered
                      - failed
                  cause:
                    type: string
                  sip_status:
                    type: integer
                  call_id:
                    type: string
                  nap:
                    type: string
                  route:
                    type: string
                  called:
                    type: string
                  ringing_ms:
                    type: integer
                  setup_ms:
                    type: integer
                  audio:
                    type: object
                    additionalProperties: true
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /systems/{system}/recordings:
    get:
      operationId: get_systems_one_recordings
      summary: The latest 1000 call recordings
      description: Needs Read in the section recordings.
      tags:
        - operations
      parameters:
        - name: system
          in: path
          required: true
          schema:
            type: string
        - name: call_id
          in: query
          description: Only those of this call.
          schema:
            type: string
        - name: before
          in: query
          description: Only those older than the recording of this name.
          schema:
            type: string
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required:
                  - recordings
                properties:
                  recordings:
                    type: array
                    items:
                      type: object
                      required:
                        - name
                        - call_id
                        - time
                        - bytes
                      properties:
                        name:
                          type: string
                        call_id:
                          type: string
                        time:
                          type: string
                        bytes:
                          type: integer
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /systems/{system}/recordings/{name}:
    get:
      operationId: get_systems_one_recordings_one
      summary: A call recording
      description: Needs Read in the section recordings.
      tags:
        - operations
      parameters:
        - name: system
          in: path
          required: true
          schema:
            type: string
        - name: name
          in: path
          required: true
          schema:
            type: string
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          content:
            audio/wav:
              schema:
                type: string
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    delete:
      operationId: delete_systems_one_recordings_one
      summary: Delete a call recording
      description: Needs Read/Write in the section recordings.
      tags:
        - operations
      parameters:
        - name: system
          in: path
          required: true
          schema:
            type: string
        - name: name
          in: path
          required: true
          schema:
            type: string
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /legs:
    get:
      operationId: get_legs
      summary: List the live legs of every running system
      description: Needs Read in the section live_calls.
      tags:
        - operations
      parameters:
        - name: application
          in: query
          description: Only the legs of this application.
          schema:
            type: string
        - name: limit
          in: query
          description: "At most this many: 1000, or up to 10000."
          schema:
            type:
              - integer
              - string
        - name: system
          in: query
          description: The system that is to answer, if not this one.
          schema:
            type: string
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required:
                  - legs
                  - total
                properties:
                  legs:
                    type: array
                    items:
                      type: object
                      required:
                        - id
                        - system
                        - application
                        - session_id
                        - joins
                        - state
                        - direction
                        - nap
                        - route
                        - called
                        - calling
                        - started_at
                      properties:
                        id:
                          type: string
                        system:
                          type: string
                        application:
                          type: string
                        session_id:
                          type: string
                        joins:
                          type: array
                          items:
                            type: object
                            required:
                              - direction
                              - hang_up_together
                            properties:
                              leg:
                                type: string
                              mixer:
                                type: string
                              direction:
                                enum:
                                  - both
                                  - send
                                  - receive
                              hang_up_together:
                                type: boolean
                        playing:
                          type: object
                          required:
                            - prompts
                            - label
                          properties:
                            prompts:
                              type: string
                            label:
                              type: string
                        recording:
                          type: object
                          required:
                            - name
                            - label
                          properties:
                            name:
                              type: string
                            label:
                              type: string
                        state:
                          enum:
                            - setup
                            - ringing
                            - answered
                            - ended
                          description: Only the event leg_ended has ended.
                        direction:
                          enum:
                            - incoming
                            - outgoing
                        nap:
                          type: string
                        route:
                          type: string
                        called:
                          type: string
                        calling:
                          type: string
                        started_at:
                          type: string
                        answered_at:
                          type: string
                        collecting:
                          type: object
                          required:
                            - label
                          properties:
                            label:
                              type: string
                  total:
                    type: integer
                  warnings:
                    type: array
                    items:
                      type: object
                      required:
                        - path
                        - message
                      properties:
                        path:
                          type: string
                        message:
                          type: string
                        example:
                          type: object
                          additionalProperties: true
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_legs
      summary: Dial a leg, and reply at once
      description: Needs Read/Write in the section live_calls.
      tags:
        - operations
      parameters:
        - name: system
          in: query
          description: The system that is to answer, if not this one.
          schema:
            type: string
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                called:
                  type: string
                  maxLength: 128
                  format: line
                  description: Number to call.
                  x-default: ""
                calling:
                  type: string
                  maxLength: 128
                  format: line
                  description: Calling number.
                  x-default: ""
                nap:
                  type: string
                  maxLength: 1024
                  format: line
                  description: NAP to send the call to, whatever the routes say.
                  x-default: ""
                incoming_nap:
                  type: string
                  maxLength: 1024
                  format: line
                  description: "Instead of nap: route the call as if it came from this NAP."
                  x-default: ""
                application:
                  type: string
                  maxLength: 1024
                  format: line
                  description: The application that gets its events.
                  minLength: 1
                  x-default: default
                id:
                  type: string
                  maxLength: 1024
                  format: line
                  description: The leg's id. Choose one to know it before its first event, and so that a repeated request dials once.
                  x-default: ""
                timeout:
                  type: string
                  maxLength: 1024
                  format: duration
                  description: How long to wait for an answer.
                  minLength: 1
                  x-between:
                    - 1 second
                    - 10 minutes
                  x-default: 1 minute
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties: false
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required:
                  - message
                  - id
                  - system
                  - session_id
                properties:
                  message:
                    type: string
                  warnings:
                    type: array
                    items:
                      type: object
                      required:
                        - path
                        - message
                      properties:
                        path:
                          type: string
                        message:
                          type: string
                        example:
                          type: object
                          additionalProperties: true
                  id:
                    type: string
                  system:
                    type: string
                  session_id:
                    type: string
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /legs/{leg}:
    get:
      operationId: get_legs_one
      summary: One live leg
      description: Needs Read in the section live_calls.
      tags:
        - operations
      parameters:
        - name: leg
          in: path
          required: true
          schema:
            type: string
        - name: system
          in: query
          description: The system that is to answer, if not this one.
          schema:
            type: string
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required:
                  - id
                  - system
                  - application
                  - session_id
                  - joins
                  - state
                  - direction
                  - nap
                  - route
                  - called
                  - calling
                  - started_at
                properties:
                  id:
                    type: string
                  system:
                    type: string
                  application:
                    type: string
                  session_id:
                    type: string
                  joins:
                    type: array
                    items:
                      type: object
                      required:
                        - direction
                        - hang_up_together
                      properties:
                        leg:
                          type: string
                        mixer:
                          type: string
                        direction:
                          enum:
                            - both
                            - send
                            - receive
                        hang_up_together:
                          type: boolean
                  playing:
                    type: object
                    required:
                      - prompts
                      - label
                    properties:
                      prompts:
                        type: string
                      label:
                        type: string
                  recording:
                    type: object
                    required:
                      - name
                      - label
                    properties:
                      name:
                        type: string
                      label:
                        type: string
                  state:
                    enum:
                      - setup
                      - ringing
                      - answered
                      - ended
                    description: Only the event leg_ended has ended.
                  direction:
                    enum:
                      - incoming
                      - outgoing
                  nap:
                    type: string
                  route:
                    type: string
                  called:
                    type: string
                  calling:
                    type: string
                  started_at:
                    type: string
                  answered_at:
                    type: string
                  collecting:
                    type: object
                    required:
                      - label
                    properties:
                      label:
                        type: string
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /legs/{leg}/ring:
    post:
      operationId: post_legs_one_ring
      summary: Tell a caller that the call is ringing
      description: Needs Read/Write in the section live_calls.
      tags:
        - operations
      parameters:
        - name: leg
          in: path
          required: true
          schema:
            type: string
        - name: system
          in: query
          description: The system that is to answer, if not this one.
          schema:
            type: string
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /legs/{leg}/answer:
    post:
      operationId: post_legs_one_answer
      summary: Answer a caller
      description: Needs Read/Write in the section live_calls.
      tags:
        - operations
      parameters:
        - name: leg
          in: path
          required: true
          schema:
            type: string
        - name: system
          in: query
          description: The system that is to answer, if not this one.
          schema:
            type: string
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /legs/{leg}/play:
    post:
      operationId: post_legs_one_play
      summary: Play prompts, in place of any that are playing
      description: Needs Read/Write in the section live_calls.
      tags:
        - operations
      parameters:
        - name: leg
          in: path
          required: true
          schema:
            type: string
        - name: system
          in: query
          description: The system that is to answer, if not this one.
          schema:
            type: string
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                prompts:
                  type: string
                  maxLength: 1024
                  format: line
                  description: A comma list of audio prompts, each as file:repeat:start_ms:end_ms. A repeat of -1 loops.
                  x-default: ""
                gain_db:
                  type: integer
                  description: Makes the prompts quieter or louder, in decibels.
                  minimum: -40
                  maximum: 12
                  x-default: 0
                label:
                  type: string
                  maxLength: 256
                  format: line
                  description: Any text. It comes back in the event that ends this action, and in snapshots.
                  x-default: ""
                under_conversation:
                  type: boolean
                  description: The leg goes on hearing what it is joined to. Otherwise it hears only the prompts.
                  x-default: false
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties: false
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    delete:
      operationId: delete_legs_one_play
      summary: Stop the prompts
      description: Needs Read/Write in the section live_calls.
      tags:
        - operations
      parameters:
        - name: leg
          in: path
          required: true
          schema:
            type: string
        - name: system
          in: query
          description: The system that is to answer, if not this one.
          schema:
            type: string
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /legs/{leg}/record:
    post:
      operationId: post_legs_one_record
      summary: Start a recording
      description: Needs Read/Write in the section live_calls.
      tags:
        - operations
      parameters:
        - name: leg
          in: path
          required: true
          schema:
            type: string
        - name: system
          in: query
          description: The system that is to answer, if not this one.
          schema:
            type: string
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                channels:
                  type: string
                  enum:
                    - both
                    - spoken
                  description: both has what the leg says and what it hears, a channel each. spoken has only what it says.
                  x-default: both
                label:
                  type: string
                  maxLength: 256
                  format: line
                  description: Any text. It comes back in the event that ends this action, and in snapshots.
                  x-default: ""
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties: false
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required:
                  - message
                  - name
                properties:
                  message:
                    type: string
                  warnings:
                    type: array
                    items:
                      type: object
                      required:
                        - path
                        - message
                      properties:
                        path:
                          type: string
                        message:
                          type: string
                        example:
                          type: object
                          additionalProperties: true
                  name:
                    type: string
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    delete:
      operationId: delete_legs_one_record
      summary: End the recording, and reply once its file is complete
      description: Needs Read/Write in the section live_calls.
      tags:
        - operations
      parameters:
        - name: leg
          in: path
          required: true
          schema:
            type: string
        - name: system
          in: query
          description: The system that is to answer, if not this one.
          schema:
            type: string
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /legs/{leg}/join:
    post:
      operationId: post_legs_one_join
      summary: Connect its audio to a leg or a mixer
      description: Needs Read/Write in the section live_calls.
      tags:
        - operations
      parameters:
        - name: leg
          in: path
          required: true
          schema:
            type: string
        - name: system
          in: query
          description: The system that is to answer, if not this one.
          schema:
            type: string
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                leg:
                  type: string
                  maxLength: 1024
                  format: line
                  description: The leg to join.
                  x-default: ""
                mixer:
                  type: string
                  maxLength: 1024
                  format: line
                  description: "Instead of leg: the mixer to join."
                  x-default: ""
                direction:
                  type: string
                  enum:
                    - both
                    - send
                    - receive
                  description: With send, the one in the path is only heard. With receive, it only listens.
                  x-default: both
                hang_up_together:
                  type: boolean
                  description: "Between two legs: when either ends, so does the other."
                  x-default: false
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties: false
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /legs/{leg}/unjoin:
    post:
      operationId: post_legs_one_unjoin
      summary: End one of its joins, or all
      description: Needs Read/Write in the section live_calls.
      tags:
        - operations
      parameters:
        - name: leg
          in: path
          required: true
          schema:
            type: string
        - name: system
          in: query
          description: The system that is to answer, if not this one.
          schema:
            type: string
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                leg:
                  type: string
                  maxLength: 1024
                  format: line
                  description: The leg to part from.
                  x-default: ""
                mixer:
                  type: string
                  maxLength: 1024
                  format: line
                  description: The mixer to part from. With neither leg nor mixer, every join ends.
                  x-default: ""
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties: false
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /legs/{leg}/collect:
    post:
      operationId: post_legs_one_collect
      summary: Collect digits, which come in the event collect_ended
      description: Needs Read/Write in the section live_calls.
      tags:
        - operations
      parameters:
        - name: leg
          in: path
          required: true
          schema:
            type: string
        - name: system
          in: query
          description: The system that is to answer, if not this one.
          schema:
            type: string
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                digits:
                  type: integer
                  description: How many digits to collect at most.
                  minimum: 1
                  maximum: 64
                  x-default: 1
                terminator:
                  type: string
                  maxLength: 16
                  format: line
                  description: Keys that end the entry early, or none.
                  minLength: 1
                  x-default: "#"
                timeout:
                  type: string
                  maxLength: 1024
                  format: duration
                  description: The wait after the prompts and after each digit.
                  minLength: 1
                  x-between:
                    - 100 milliseconds
                    - 1 day
                  x-default: 5 seconds
                pass_on:
                  type: boolean
                  description: The legs that hear this one get these keys too.
                  x-default: false
                prompts:
                  type: string
                  maxLength: 1024
                  format: line
                  description: A comma list of audio prompts, each as file:repeat:start_ms:end_ms. A repeat of -1 loops. They play until the first key.
                  x-default: ""
                label:
                  type: string
                  maxLength: 256
                  format: line
                  description: Any text. It comes back in the event that ends this action, and in snapshots.
                  x-default: ""
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties: false
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    delete:
      operationId: delete_legs_one_collect
      summary: Stop collecting digits
      description: Needs Read/Write in the section live_calls.
      tags:
        - operations
      parameters:
        - name: leg
          in: path
          required: true
          schema:
            type: string
        - name: system
          in: query
          description: The system that is to answer, if not this one.
          schema:
            type: string
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /legs/{leg}/send_digits:
    post:
      operationId: post_legs_one_send_digits
      summary: Send keys, and reply once they are sent
      description: Needs Read/Write in the section live_calls.
      tags:
        - operations
      parameters:
        - name: leg
          in: path
          required: true
          schema:
            type: string
        - name: system
          in: query
          description: The system that is to answer, if not this one.
          schema:
            type: string
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                digits:
                  type: string
                  maxLength: 64
                  format: line
                  description: "Keys from 0 to 9, *, # and A to D."
                  x-default: ""
                duration:
                  type: string
                  maxLength: 1024
                  format: duration
                  description: How long each key is held.
                  minLength: 1
                  x-between:
                    - 80 milliseconds
                    - 1 second
                  x-default: 120 milliseconds
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties: false
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /legs/{leg}/hang_up:
    post:
      operationId: post_legs_one_hang_up
      summary: Hang up, cancel or refuse
      description: Needs Read/Write in the section live_calls.
      tags:
        - operations
      parameters:
        - name: leg
          in: path
          required: true
          schema:
            type: string
        - name: system
          in: query
          description: The system that is to answer, if not this one.
          schema:
            type: string
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                cause:
                  type: string
                  maxLength: 1024
                  format: cause
                  description: A SIP status, a Q.850 number or a name such as user_busy.
                  minLength: 1
                  x-default: normal
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties: false
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /mixers:
    get:
      operationId: get_mixers
      summary: List the live mixers of every running system
      description: Needs Read in the section live_calls.
      tags:
        - operations
      parameters:
        - name: application
          in: query
          description: Only the mixers of this application.
          schema:
            type: string
        - name: limit
          in: query
          description: "At most this many: 1000, or up to 10000."
          schema:
            type:
              - integer
              - string
        - name: system
          in: query
          description: The system that is to answer, if not this one.
          schema:
            type: string
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required:
                  - mixers
                  - total
                properties:
                  mixers:
                    type: array
                    items:
                      type: object
                      required:
                        - id
                        - system
                        - application
                        - session_id
                        - joins
                        - delete_when_empty
                      properties:
                        id:
                          type: string
                        system:
                          type: string
                        application:
                          type: string
                        session_id:
                          type: string
                        joins:
                          type: array
                          items:
                            type: object
                            required:
                              - direction
                              - hang_up_together
                            properties:
                              leg:
                                type: string
                              mixer:
                                type: string
                              direction:
                                enum:
                                  - both
                                  - send
                                  - receive
                              hang_up_together:
                                type: boolean
                        playing:
                          type: object
                          required:
                            - prompts
                            - label
                          properties:
                            prompts:
                              type: string
                            label:
                              type: string
                        recording:
                          type: object
                          required:
                            - name
                            - label
                          properties:
                            name:
                              type: string
                            label:
                              type: string
                        delete_when_empty:
                          type: boolean
                  total:
                    type: integer
                  warnings:
                    type: array
                    items:
                      type: object
                      required:
                        - path
                        - message
                      properties:
                        path:
                          type: string
                        message:
                          type: string
                        example:
                          type: object
                          additionalProperties: true
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    post:
      operationId: post_mixers
      summary: Create a mixer
      description: Needs Read/Write in the section live_calls.
      tags:
        - operations
      parameters:
        - name: system
          in: query
          description: The system that is to answer, if not this one.
          schema:
            type: string
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                application:
                  type: string
                  maxLength: 1024
                  format: line
                  description: The application that gets its events.
                  minLength: 1
                  x-default: default
                id:
                  type: string
                  maxLength: 1024
                  format: line
                  description: The mixer's id. Empty has the gateway choose one.
                  x-default: ""
                delete_when_empty:
                  type: boolean
                  description: Delete the mixer when the last leg that is joined to it leaves.
                  x-default: false
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties: false
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required:
                  - message
                  - id
                  - system
                  - session_id
                properties:
                  message:
                    type: string
                  warnings:
                    type: array
                    items:
                      type: object
                      required:
                        - path
                        - message
                      properties:
                        path:
                          type: string
                        message:
                          type: string
                        example:
                          type: object
                          additionalProperties: true
                  id:
                    type: string
                  system:
                    type: string
                  session_id:
                    type: string
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /mixers/{mixer}:
    get:
      operationId: get_mixers_one
      summary: One live mixer
      description: Needs Read in the section live_calls.
      tags:
        - operations
      parameters:
        - name: mixer
          in: path
          required: true
          schema:
            type: string
        - name: system
          in: query
          description: The system that is to answer, if not this one.
          schema:
            type: string
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required:
                  - id
                  - system
                  - application
                  - session_id
                  - joins
                  - delete_when_empty
                properties:
                  id:
                    type: string
                  system:
                    type: string
                  application:
                    type: string
                  session_id:
                    type: string
                  joins:
                    type: array
                    items:
                      type: object
                      required:
                        - direction
                        - hang_up_together
                      properties:
                        leg:
                          type: string
                        mixer:
                          type: string
                        direction:
                          enum:
                            - both
                            - send
                            - receive
                        hang_up_together:
                          type: boolean
                  playing:
                    type: object
                    required:
                      - prompts
                      - label
                    properties:
                      prompts:
                        type: string
                      label:
                        type: string
                  recording:
                    type: object
                    required:
                      - name
                      - label
                    properties:
                      name:
                        type: string
                      label:
                        type: string
                  delete_when_empty:
                    type: boolean
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    delete:
      operationId: delete_mixers_one
      summary: Delete a mixer. Its legs stay up
      description: Needs Read/Write in the section live_calls.
      tags:
        - operations
      parameters:
        - name: mixer
          in: path
          required: true
          schema:
            type: string
        - name: system
          in: query
          description: The system that is to answer, if not this one.
          schema:
            type: string
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /mixers/{mixer}/play:
    post:
      operationId: post_mixers_one_play
      summary: Play prompts, in place of any that are playing
      description: Needs Read/Write in the section live_calls.
      tags:
        - operations
      parameters:
        - name: mixer
          in: path
          required: true
          schema:
            type: string
        - name: system
          in: query
          description: The system that is to answer, if not this one.
          schema:
            type: string
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                prompts:
                  type: string
                  maxLength: 1024
                  format: line
                  description: A comma list of audio prompts, each as file:repeat:start_ms:end_ms. A repeat of -1 loops.
                  x-default: ""
                gain_db:
                  type: integer
                  description: Makes the prompts quieter or louder, in decibels.
                  minimum: -40
                  maximum: 12
                  x-default: 0
                label:
                  type: string
                  maxLength: 256
                  format: line
                  description: Any text. It comes back in the event that ends this action, and in snapshots.
                  x-default: ""
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties: false
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    delete:
      operationId: delete_mixers_one_play
      summary: Stop the prompts
      description: Needs Read/Write in the section live_calls.
      tags:
        - operations
      parameters:
        - name: mixer
          in: path
          required: true
          schema:
            type: string
        - name: system
          in: query
          description: The system that is to answer, if not this one.
          schema:
            type: string
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /mixers/{mixer}/record:
    post:
      operationId: post_mixers_one_record
      summary: Start a recording
      description: Needs Read/Write in the section live_calls.
      tags:
        - operations
      parameters:
        - name: mixer
          in: path
          required: true
          schema:
            type: string
        - name: system
          in: query
          description: The system that is to answer, if not this one.
          schema:
            type: string
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                label:
                  type: string
                  maxLength: 256
                  format: line
                  description: Any text. It comes back in the event that ends this action, and in snapshots.
                  x-default: ""
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties: false
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required:
                  - message
                  - name
                properties:
                  message:
                    type: string
                  warnings:
                    type: array
                    items:
                      type: object
                      required:
                        - path
                        - message
                      properties:
                        path:
                          type: string
                        message:
                          type: string
                        example:
                          type: object
                          additionalProperties: true
                  name:
                    type: string
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    delete:
      operationId: delete_mixers_one_record
      summary: End the recording, and reply once its file is complete
      description: Needs Read/Write in the section live_calls.
      tags:
        - operations
      parameters:
        - name: mixer
          in: path
          required: true
          schema:
            type: string
        - name: system
          in: query
          description: The system that is to answer, if not this one.
          schema:
            type: string
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /mixers/{mixer}/join:
    post:
      operationId: post_mixers_one_join
      summary: Connect its audio to a leg or a mixer
      description: Needs Read/Write in the section live_calls.
      tags:
        - operations
      parameters:
        - name: mixer
          in: path
          required: true
          schema:
            type: string
        - name: system
          in: query
          description: The system that is to answer, if not this one.
          schema:
            type: string
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                leg:
                  type: string
                  maxLength: 1024
                  format: line
                  description: The leg to join.
                  x-default: ""
                mixer:
                  type: string
                  maxLength: 1024
                  format: line
                  description: "Instead of leg: the mixer to join."
                  x-default: ""
                direction:
                  type: string
                  enum:
                    - both
                    - send
                    - receive
                  description: With send, the one in the path is only heard. With receive, it only listens.
                  x-default: both
                hang_up_together:
                  type: boolean
                  description: "Between two legs: when either ends, so does the other."
                  x-default: false
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties: false
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /mixers/{mixer}/unjoin:
    post:
      operationId: post_mixers_one_unjoin
      summary: End one of its joins, or all
      description: Needs Read/Write in the section live_calls.
      tags:
        - operations
      parameters:
        - name: mixer
          in: path
          required: true
          schema:
            type: string
        - name: system
          in: query
          description: The system that is to answer, if not this one.
          schema:
            type: string
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                leg:
                  type: string
                  maxLength: 1024
                  format: line
                  description: The leg to part from.
                  x-default: ""
                mixer:
                  type: string
                  maxLength: 1024
                  format: line
                  description: The mixer to part from. With neither leg nor mixer, every join ends.
                  x-default: ""
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties: false
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /events:
    get:
      operationId: get_events
      summary: "An application's events as server-sent events: a snapshot first, or what came after Last-Event-ID"
      description: Needs Read/Write in the section live_calls.
      tags:
        - operations
      parameters:
        - name: application
          in: query
          description: The application whose events these are. The default is default.
          schema:
            type: string
        - name: system
          in: query
          description: Only the events of this system, and not of every running one.
          schema:
            type: string
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          content:
            text/event-stream:
              schema:
                type: string
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /events/next:
    get:
      operationId: get_events_next
      summary: The next events of an application on one system, for a client that cannot read a stream
      description: Needs Read/Write in the section live_calls.
      tags:
        - operations
      parameters:
        - name: application
          in: query
          description: The application whose events these are. The default is default.
          schema:
            type: string
        - name: after
          in: query
          description: The id of the last event that was dealt with. Without one that is recent, the reply is a snapshot.
          schema:
            type: string
        - name: wait
          in: query
          description: "How many milliseconds to wait for an event: 0, or up to 30000."
          schema:
            type: string
        - name: system
          in: query
          description: The system that is to answer, if not this one.
          schema:
            type: string
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required:
                  - events
                properties:
                  events:
                    type: array
                    items:
                      type: object
                      required:
                        - id
                        - event
                      properties:
                        id:
                          type: string
                        event:
                          type: object
                          required:
                            - type
                            - system
                            - time
                          properties:
                            type:
                              enum:
                                - snapshot
                                - leg_started
                                - leg_ringing
                                - leg_answered
                                - leg_ended
                                - digit
                                - collect_ended
                                - play_ended
                                - record_ended
                                - joined
                                - unjoined
                                - mixer_created
                                - mixer_deleted
                            system:
                              type: string
                            time:
                              type: string
                            leg:
                              type: string
                            mixer:
                              type: string
                            legs:
                              type: array
                              items:
                                type: object
                                required:
                                  - id
                                  - system
                                  - application
                                  - session_id
                                  - joins
                                  - state
                                  - direction
                                  - nap
                                  - route
                                  - called
                                  - calling
                                  - started_at
                                properties:
                                  id:
                                    type: string
                                  system:
                                    type: string
                                  application:
                                    type: string
                                  session_id:
                                    type: string
                                  joins:
                                    type: array
                                    items:
                                      type: object
                                      required:
                                        - direction
                                        - hang_up_together
                                      properties:
                                        leg:
                                          type: string
                                        mixer:
                                          type: string
                                        direction:
                                          enum:
                                            - both
                                            - send
                                            - receive
                                        hang_up_together:
                                          type: boolean
                                  playing:
                                    type: object
                                    required:
                                      - prompts
                                      - label
                                    properties:
                                      prompts:
                                        type: string
                                      label:
                                        type: string
                                  recording:
                                    type: object
                                    required:
                                      - name
                                      - label
                                    properties:
                                      name:
                                        type: string
                                      label:
                                        type: string
                                  state:
                                    enum:
                                      - setup
                                      - ringing
                                      - answered
                                      - ended
                                    description: Only the event leg_ended has ended.
                                  direction:
                                    enum:
                                      - incoming
                                      - outgoing
                                  nap:
                                    type: string
                                  route:
                                    type: string
                                  called:
                                    type: string
                                  calling:
                                    type: string
                                  started_at:
                                    type: string
                                  answered_at:
                                    type: string
                                  collecting:
                                    type: object
                                    required:
                                      - label
                                    properties:
                                      label:
                                        type: string
                            mixers:
                              type: array
                              items:
                                type: object
                                required:
                                  - id
                                  - system
                                  - application
                                  - session_id
                                  - joins
                                  - delete_when_empty
                                properties:
                                  id:
                                    type: string
                                  system:
                                    type: string
                                  application:
                                    type: string
                                  session_id:
                                    type: string
                                  joins:
                                    type: array
                                    items:
                                      type: object
                                      required:
                                        - direction
                                        - hang_up_together
                                      properties:
                                        leg:
                                          type: string
                                        mixer:
                                          type: string
                                        direction:
                                          enum:
                                            - both
                                            - send
                                            - receive
                                        hang_up_together:
                                          type: boolean
                                  playing:
                                    type: object
                                    required:
                                      - prompts
                                      - label
                                    properties:
                                      prompts:
                                        type: string
                                      label:
                                        type: string
                                  recording:
                                    type: object
                                    required:
                                      - name
                                      - label
                                    properties:
                                      name:
                                        type: string
                                      label:
                                        type: string
                                  delete_when_empty:
                                    type: boolean
                            details:
                              type: object
                              required:
                                - id
                                - system
                                - application
                                - session_id
                                - joins
                                - state
                                - direction
                                - nap
                                - route
                                - called
                                - calling
                                - started_at
                              properties:
                                id:
                                  type: string
                                system:
                                  type: string
                                application:
                                  type: string
                                session_id:
                                  type: string
                                joins:
                                  type: array
                                  items:
                                    type: object
                                    required:
                                      - direction
                                      - hang_up_together
                                    properties:
                                      leg:
                                        type: string
                                      mixer:
                                        type: string
                                      direction:
                                        enum:
                                          - both
                                          - send
                                          - receive
                                      hang_up_together:
                                        type: boolean
                                playing:
                                  type: object
                                  required:
                                    - prompts
                                    - label
                                  properties:
                                    prompts:
                                      type: string
                                    label:
                                      type: string
                                recording:
                                  type: object
                                  required:
                                    - name
                                    - label
                                  properties:
                                    name:
                                      type: string
                                    label:
                                      type: string
                                state:
                                  enum:
                                    - setup
                                    - ringing
                                    - answered
                                    - ended
                                  description: Only the event leg_ended has ended.
                                direction:
                                  enum:
                                    - incoming
                                    - outgoing
                                nap:
                                  type: string
                                route:
                                  type: string
                                called:
                                  type: string
                                calling:
                                  type: string
                                started_at:
                                  type: string
                                answered_at:
                                  type: string
                                collecting:
                                  type: object
                                  required:
                                    - label
                                  properties:
                                    label:
                                      type: string
                            cause:
                              type: string
                            by:
                              enum:
                                - remote
                                - local
                                - system
                            digit:
                              type: string
                            digits:
                              type: string
                            reason:
                              type: string
                            label:
                              type: string
                            name:
                              type: string
                            join:
                              type: object
                              required:
                                - direction
                                - hang_up_together
                              properties:
                                leg:
                                  type: string
                                mixer:
                                  type: string
                                direction:
                                  enum:
                                    - both
                                    - send
                                    - receive
                                hang_up_together:
                                  type: boolean
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /call_trace:
    get:
      operationId: get_call_trace
      summary: List recent and live calls, newest first
      description: Needs Read in the section call_trace.
      tags:
        - operations
      parameters:
        - name: called
          in: query
          description: Only calls whose called number, on any leg, contains this.
          schema:
            type: string
        - name: calling
          in: query
          description: Only calls whose calling number, on any leg, contains this.
          schema:
            type: string
        - name: nap
          in: query
          description: Only calls with a leg on this NAP.
          schema:
            type: string
        - name: route
          in: query
          description: Only calls that tried this route.
          schema:
            type: string
        - name: start
          in: query
          description: Only calls that began at this time or later.
          schema:
            type: string
        - name: end
          in: query
          description: Only calls that began at this time or earlier.
          schema:
            type: string
        - name: call_id
          in: query
          description: Only the call with this SIP Call-ID, session_id or leg_id.
          schema:
            type: string
        - name: call_state
          in: query
          description: Only calls that are active, completed, failed.
          schema:
            type: string
        - name: leg_id
          in: query
          description: Only the call that has this leg.
          schema:
            type: string
        - name: terminate_reason
          in: query
          description: Only calls with a leg that ended with this cause, by name or number.
          schema:
            type: string
        - name: direction
          in: query
          description: "incoming or outgoing: only calls with such a leg, and only those legs count for the other filters."
          schema:
            type: string
        - name: protocol
          in: query
          description: SIP is every call, and ISDN, SS7, CAS or RTP none.
          schema:
            type: string
        - name: page
          in: query
          description: The page to return, from 1.
          schema:
            type:
              - integer
              - string
        - name: nb_result
          in: query
          description: "Calls on a page: 50, or up to 1000."
          schema:
            type:
              - integer
              - string
        - name: recursive
          in: query
          description: yes adds each call's messages and notes.
          schema:
            type: string
        - name: system
          in: query
          description: The system that is to answer, if not this one.
          schema:
            type: string
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                properties:
                  "***meta***":
                    type: object
                    additionalProperties: true
                additionalProperties:
                  type: object
                  required:
                    - leg_id
                    - nap
                    - call_id
                    - calling
                    - called
                    - route
                    - terminate_reason
                    - protocol
                    - timestamp
                    - connect_timestamp
                    - call_duration
                    - session_id
                    - call_state
                    - legs
                    - call_traces
                  properties:
                    leg_id:
                      type: string
                    nap:
                      type: string
                    call_id:
                      type: string
                    calling:
                      type: string
                    called:
                      type: string
                    route:
                      type: string
                    terminate_reason:
                      type: string
                    protocol:
                      type: string
                    timestamp:
                      type: string
                    connect_timestamp:
                      type: string
                    call_duration:
                      type: integer
                    session_id:
                      type: string
                    call_state:
                      enum:
                        - active
                        - completed
                        - failed
                    legs:
                      type: array
                      items:
                        type: object
                        required:
                          - leg_id
                          - nap
                          - call_id
                          - calling
                          - called
                          - route
                          - terminate_reason
                          - direction
                          - terminated_by
                        properties:
                          leg_id:
                            type: string
                          nap:
                            type: string
                          call_id:
                            type: string
                          calling:
                            type: string
                          called:
                            type: string
                          route:
                            type: string
                          terminate_reason:
                            type: string
                          direction:
                            type: string
                          terminated_by:
                            type: string
                    incomplete:
                      type: boolean
                    call_traces:
                      type: object
                      properties:
                        "***meta***":
                          type: object
                          additionalProperties: true
                      additionalProperties:
                        type: object
                        required:
                          - order
                          - timestamp
                          - direction
                          - leg
                          - trace_info
                          - trace_tooltip
                        properties:
                          order:
                            type: integer
                          timestamp:
                            type: string
                          direction:
                            enum:
                              - "0"
                              - "1"
                              - "2"
                            description: A note, a message received, or a message sent.
                          leg:
                            type: string
                          trace_info:
                            type: string
                          trace_tooltip:
                            type: string
                          transport:
                            type: string
                          source:
                            type: string
                          destination:
                            type: string
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /call_trace/{call}:
    get:
      operationId: get_call_trace_one
      summary: One call, by leg_id, session_id or SIP Call-ID, with its messages, routing and look-ups
      description: Needs Read in the section call_trace.
      tags:
        - operations
      parameters:
        - name: call
          in: path
          required: true
          schema:
            type: string
        - name: recursive
          in: query
          description: "Has no effect: one call always has its messages."
          schema:
            type: string
        - name: system
          in: query
          description: The system that is to answer, if not this one.
          schema:
            type: string
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required:
                  - leg_id
                  - nap
                  - call_id
                  - calling
                  - called
                  - route
                  - terminate_reason
                  - protocol
                  - timestamp
                  - connect_timestamp
                  - call_duration
                  - session_id
                  - call_state
                  - legs
                  - call_traces
                properties:
                  leg_id:
                    type: string
                  nap:
                    type: string
                  call_id:
                    type: string
                  calling:
                    type: string
                  called:
                    type: string
                  route:
                    type: string
                  terminate_reason:
                    type: string
                  protocol:
                    type: string
                  timestamp:
                    type: string
                  connect_timestamp:
                    type: string
                  call_duration:
                    type: integer
                  session_id:
                    type: string
                  call_state:
                    enum:
                      - active
                      - completed
                      - failed
                  legs:
                    type: array
                    items:
                      type: object
                      required:
                        - leg_id
                        - nap
                        - call_id
                        - calling
                        - called
                        - route
                        - terminate_reason
                        - direction
                        - terminated_by
                      properties:
                        leg_id:
                          type: string
                        nap:
                          type: string
                        call_id:
                          type: string
                        calling:
                          type: string
                        called:
                          type: string
                        route:
                          type: string
                        terminate_reason:
                          type: string
                        direction:
                          type: string
                        terminated_by:
                          type: string
                  incomplete:
                    type: boolean
                  call_traces:
                    type: object
                    properties:
                      "***meta***":
                        type: object
                        additionalProperties: true
                    additionalProperties:
                      type: object
                      required:
                        - order
                        - timestamp
                        - direction
                        - leg
                        - trace_info
                        - trace_tooltip
                      properties:
                        order:
                          type: integer
                        timestamp:
                          type: string
                        direction:
                          enum:
                            - "0"
                            - "1"
                            - "2"
                          description: A note, a message received, or a message sent.
                        leg:
                          type: string
                        trace_info:
                          type: string
                        trace_tooltip:
                          type: string
                        transport:
                          type: string
                        source:
                          type: string
                        destination:
                          type: string
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /call_trace/{call}/pcap:
    get:
      operationId: get_call_trace_one_pcap
      summary: A call's SIP messages as a capture file
      description: Needs Read in the section call_trace.
      tags:
        - operations
      parameters:
        - name: call
          in: path
          required: true
          schema:
            type: string
        - name: system
          in: query
          description: The system that is to answer, if not this one.
          schema:
            type: string
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          content:
            application/vnd.tcpdump.pcap:
              schema:
                type: string
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /call_trace/{call}/hang_up:
    post:
      operationId: post_call_trace_one_hang_up
      summary: End a live call
      description: Needs Read/Write in the section call_trace.
      tags:
        - operations
      parameters:
        - name: call
          in: path
          required: true
          schema:
            type: string
        - name: system
          in: query
          description: The system that is to answer, if not this one.
          schema:
            type: string
      responses:
        "200":
          $ref: "#/components/responses/Done"
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /refusals:
    get:
      operationId: get_refusals
      summary: Recent SIP requests that were refused without a call, and why, newest first
      description: Needs Read in the section call_trace.
      tags:
        - operations
      parameters:
        - name: system
          in: query
          description: The system that is to answer, if not this one.
          schema:
            type: string
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required:
                  - refusals
                properties:
                  refusals:
                    type: array
                    items:
                      type: object
                      required:
                        - address
                        - port
                        - transport
                        - method
                        - calling
                        - called
                        - reason
                        - status
                        - message
                        - count
                        - first_time
                        - last_time
                      properties:
                        address:
                          type: string
                        port:
                          type: integer
                        transport:
                          type: string
                        method:
                          type: string
                        calling:
                          type: string
                        called:
                          type: string
                        reason:
                          enum:
                            - unknown_source
                            - overload
                            - unauthorized
                            - invalid
                            - malformed
                            - registration
                            - no_route
                            - limit
                        status:
                          type: integer
                        message:
                          type: string
                        count:
                          type: integer
                        first_time:
                          type: string
                        last_time:
                          type: string
                        nap:
                          type: string
                          description: The NAP that sent it, or else the one that came nearest.
                        setting:
                          type: string
                          description: The attribute of that NAP that kept it out.
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /metrics:
    get:
      operationId: get_metrics
      summary: Metrics for Prometheus
      description: Needs Read in the section status.
      tags:
        - operations
      parameters:
        - name: system
          in: query
          description: The system that is to answer, if not this one.
          schema:
            type: string
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          content:
            text/plain:
              schema:
                type: string
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /alarms:
    get:
      operationId: get_alarms
      summary: Active alarms, worst first, and their history, newest first
      description: Needs Read in the section status.
      tags:
        - operations
      parameters:
        - name: limit
          in: query
          description: "Events of history to return: 100, or up to 1000."
          schema:
            type:
              - integer
              - string
        - name: system
          in: query
          description: The system that is to answer, if not this one.
          schema:
            type: string
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required:
                  - active
                  - history
                properties:
                  active:
                    type: array
                    items:
                      type: object
                      required:
                        - id
                        - type
                        - severity
                        - subject
                        - message
                        - raised_at
                      properties:
                        id:
                          type: integer
                        type:
                          type: string
                        severity:
                          enum:
                            - critical
                            - major
                            - minor
                            - warning
                        subject:
                          type: string
                        message:
                          type: string
                        raised_at:
                          type: string
                  history:
                    type: array
                    items:
                      type: object
                      required:
                        - id
                        - type
                        - severity
                        - subject
                        - message
                        - raised_at
                        - sequence
                        - time
                        - state
                      properties:
                        id:
                          type: integer
                        type:
                          type: string
                        severity:
                          enum:
                            - critical
                            - major
                            - minor
                            - warning
                        subject:
                          type: string
                        message:
                          type: string
                        raised_at:
                          type: string
                        sequence:
                          type: integer
                        time:
                          type: string
                        state:
                          enum:
                            - raised
                            - cleared
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /status/naps:
    get:
      operationId: get_status_naps
      summary: The health of every active NAP. An ASR covers 24 hours, and is absent without calls
      description: Needs Read in the section status.
      tags:
        - operations
      parameters:
        - name: system
          in: query
          description: The system that is to answer, if not this one.
          schema:
            type: string
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required:
                  - naps
                properties:
                  naps:
                    type: array
                    items:
                      type: object
                      required:
                        - name
                        - state
                        - polled
                        - incoming_call_cnt
                        - outgoing_call_cnt
                      properties:
                        name:
                          type: string
                        state:
                          enum:
                            - up
                            - down
                            - disabled
                        polled:
                          type: boolean
                          description: If not, up means only that calls are sent to it.
                        incoming_call_cnt:
                          type: integer
                        outgoing_call_cnt:
                          type: integer
                        incoming_asr_percent:
                          type: integer
                        outgoing_asr_percent:
                          type: integer
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /status/history:
    get:
      operationId: get_status_history
      summary: The last hour of incoming calls, oldest first
      description: Needs Read in the section status.
      tags:
        - operations
      parameters:
        - name: start
          in: query
          description: Only samples from this time on.
          schema:
            type: string
        - name: system
          in: query
          description: The system that is to answer, if not this one.
          schema:
            type: string
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required:
                  - interval_seconds
                  - samples
                properties:
                  interval_seconds:
                    type: integer
                  samples:
                    type: array
                    items:
                      type: object
                      required:
                        - time
                        - active_call_cnt
                        - new_call_cnt
                        - answered_call_cnt
                        - unanswered_call_cnt
                      properties:
                        time:
                          type: string
                        active_call_cnt:
                          type: integer
                        new_call_cnt:
                          type: integer
                        answered_call_cnt:
                          type: integer
                        unanswered_call_cnt:
                          type: integer
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /registrations:
    get:
      operationId: get_registrations
      summary: The phones that are registered, and from where, by domain and user
      description: Needs Read in the section sip.
      tags:
        - operations
      parameters:
        - name: user
          in: query
          description: Any part of the user, or of user@domain.
          schema:
            type: string
        - name: domain
          in: query
          description: A domain_name, or the name of a registration domain.
          schema:
            type: string
        - name: nap
          in: query
          description: The NAP that it registered from.
          schema:
            type: string
        - name: address
          in: query
          description: The address that it registered from, or the start of one.
          schema:
            type: string
        - name: user_agent
          in: query
          description: Any part of its User-Agent.
          schema:
            type: string
        - name: cursor
          in: query
          description: The `next` of the page before.
          schema:
            type: string
        - name: limit
          in: query
          description: "How many to give: 100 unless given, and at most 1000."
          schema:
            type:
              - integer
              - string
        - name: system
          in: query
          description: The system that is to answer, if not this one.
          schema:
            type: string
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required:
                  - registrations
                  - total
                  - next
                properties:
                  registrations:
                    type: array
                    items:
                      type: object
                      required:
                        - user
                        - domain
                        - contact
                        - nap
                        - address
                        - port
                        - transport
                        - behind_nat
                        - user_agent
                        - expires_in
                      properties:
                        user:
                          type: string
                        domain:
                          type: string
                        contact:
                          type: string
                        nap:
                          type: string
                        address:
                          type: string
                          description: Where its REGISTER came from.
                        port:
                          type: integer
                        transport:
                          type: string
                        behind_nat:
                          type: boolean
                          description: Its Contact names another address than the one that it came from.
                        user_agent:
                          type: string
                        expires_in:
                          type: integer
                          description: Seconds. 0 during the domain's grace time.
                        q:
                          type: number
                          description: The preference that the phone gave its contact.
                        registrar:
                          type: string
                          description: The NAP of the registrar that holds it too.
                        system:
                          type: string
                          description: In a cluster, the node that it registered at.
                  total:
                    type: integer
                  next:
                    type:
                      - string
                      - "null"
                  warnings:
                    type: array
                    items:
                      type: object
                      required:
                        - path
                        - message
                      properties:
                        path:
                          type: string
                        message:
                          type: string
                        example:
                          type: object
                          additionalProperties: true
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
    delete:
      operationId: delete_registrations
      summary: Remove a user's registrations, or one of them
      description: Needs Read/Write in the section sip.
      tags:
        - operations
      parameters:
        - name: user
          in: query
          description: The whole user. Required.
          schema:
            type: string
        - name: domain
          in: query
          description: A domain_name, or the name of a registration domain. Required.
          schema:
            type: string
        - name: contact
          in: query
          description: Only the registration with this contact, as it is listed.
          schema:
            type: string
        - name: system
          in: query
          description: The system that is to answer, if not this one.
          schema:
            type: string
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required:
                  - message
                  - removed
                properties:
                  message:
                    type: string
                  removed:
                    type: array
                    items:
                      type: object
                      required:
                        - user
                        - domain
                        - contact
                        - nap
                        - address
                        - port
                        - transport
                        - behind_nat
                        - user_agent
                        - expires_in
                      properties:
                        user:
                          type: string
                        domain:
                          type: string
                        contact:
                          type: string
                        nap:
                          type: string
                        address:
                          type: string
                          description: Where its REGISTER came from.
                        port:
                          type: integer
                        transport:
                          type: string
                        behind_nat:
                          type: boolean
                          description: Its Contact names another address than the one that it came from.
                        user_agent:
                          type: string
                        expires_in:
                          type: integer
                          description: Seconds. 0 during the domain's grace time.
                        q:
                          type: number
                          description: The preference that the phone gave its contact.
                        registrar:
                          type: string
                          description: The NAP of the registrar that holds it too.
                        system:
                          type: string
                          description: In a cluster, the node that it registered at.
                  warnings:
                    type: array
                    items:
                      type: object
                      required:
                        - path
                        - message
                      properties:
                        path:
                          type: string
                        message:
                          type: string
                        example:
                          type: object
                          additionalProperties: true
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /call_records:
    get:
      operationId: get_call_records
      summary: Search the history of calls, newest first
      description: Needs Read in the section report.
      tags:
        - operations
      parameters:
        - name: start
          in: query
          description: Only calls that began at this time or later, such as 2026-01-31T22:00:00Z, yesterday or "2 hours ago".
          schema:
            type: string
        - name: end
          in: query
          description: Only calls that began before this time. Without an offset, a time is in the gateway's time_zone.
          schema:
            type: string
        - name: period
          in: query
          description: 'In place of start and end: such as today, yesterday, 2026-01-31, 2026-01, "last week" or "24 hours".'
          schema:
            type: string
        - name: nap
          in: query
          description: Only calls from this NAP.
          schema:
            type: string
        - name: outgoing_nap
          in: query
          description: Only calls that this NAP answered, or failed as the last to be tried.
          schema:
            type: string
        - name: tried_nap
          in: query
          description: Only calls with any attempt to this NAP.
          schema:
            type: string
        - name: route
          in: query
          description: Only calls that took this route in the end.
          schema:
            type: string
        - name: destination
          in: query
          description: Only calls to this destination of a rate deck.
          schema:
            type: string
        - name: called
          in: query
          description: Only calls whose called number, on any leg, contains this.
          schema:
            type: string
        - name: calling
          in: query
          description: Only calls whose calling number, on any leg, contains this.
          schema:
            type: string
        - name: cause
          in: query
          description: Only calls that ended with this cause, by name or number.
          schema:
            type: string
        - name: answered
          in: query
          description: yes for answered calls only, no for failed ones.
          schema:
            type: string
        - name: session_id
          in: query
          description: Only this call. Spaces in the id do not count.
          schema:
            type: string
        - name: currency
          in: query
          description: Only calls that were rated in this currency.
          schema:
            type: string
        - name: system
          in: query
          description: Only calls that this system carried.
          schema:
            type: string
        - name: limit
          in: query
          description: "Calls on a page: 100, or up to 1000. CSV has all that match, unless this is given."
          schema:
            type:
              - integer
              - string
        - name: cursor
          in: query
          description: The `next` of the page before.
          schema:
            type: string
        - name: format
          in: query
          description: json or csv. The reply is then text/csv.
          schema:
            type: string
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required:
                  - records
                  - next
                  - start
                  - end
                  - time_zone
                  - complete
                properties:
                  records:
                    type: array
                    items:
                      type: object
                      required:
                        - session_id
                        - system
                        - revision
                        - leg_id
                        - call_id
                        - nap
                        - route
                        - called
                        - calling
                        - start_time
                        - alert_time
                        - answer_time
                        - end_time
                        - answered
                        - seconds
                        - billed_seconds
                        - pdd
                        - cause
                        - cause_code
                        - cost
                        - price
                        - quality
                        - outgoing_nap
                        - sent_called
                        - sent_calling
                        - ended_by
                        - destination
                        - currency
                        - collected_digits
                        - attempts
                      properties:
                        session_id:
                          type: string
                        system:
                          type: string
                        revision:
                          type:
                            - number
                            - "null"
                        leg_id:
                          type: string
                        call_id:
                          type: string
                        nap:
                          type: string
                        route:
                          type: string
                        called:
                          type: string
                        calling:
                          type: string
                        start_time:
                          type: string
                        alert_time:
                          type:
                            - string
                            - "null"
                        answer_time:
                          type:
                            - string
                            - "null"
                        end_time:
                          type: string
                        answered:
                          type: boolean
                        seconds:
                          type: integer
                        billed_seconds:
                          type:
                            - number
                            - "null"
                        pdd:
                          type:
                            - number
                            - "null"
                        cause:
                          type: string
                        cause_code:
                          type: integer
                        cost:
                          type:
                            - string
                            - "null"
                        price:
                          type:
                            - string
                            - "null"
                        quality:
                          type:
                            - object
                            - "null"
                          required:
                            - codec
                            - mos
                            - lost_packets
                            - jitter_ms
                          properties:
                            codec:
                              type: string
                            mos:
                              type:
                                - number
                                - "null"
                            lost_packets:
                              type:
                                - number
                                - "null"
                            jitter_ms:
                              type:
                                - number
                                - "null"
                        outgoing_nap:
                          type: string
                        sent_called:
                          type: string
                        sent_calling:
                          type: string
                        ended_by:
                          enum:
                            - caller
                            - callee
                            - gateway
                        destination:
                          type: string
                        currency:
                          type: string
                        collected_digits:
                          type: string
                        attempts:
                          type: array
                          items:
                            type: object
                            required:
                              - leg_id
                              - call_id
                              - nap
                              - route
                              - called
                              - calling
                              - start_time
                              - alert_time
                              - answer_time
                              - end_time
                              - answered
                              - seconds
                              - billed_seconds
                              - pdd
                              - cause
                              - cause_code
                              - cost
                              - price
                              - quality
                            properties:
                              leg_id:
                                type: string
                              call_id:
                                type: string
                              nap:
                                type: string
                              route:
                                type: string
                              called:
                                type: string
                              calling:
                                type: string
                              start_time:
                                type: string
                              alert_time:
                                type:
                                  - string
                                  - "null"
                              answer_time:
                                type:
                                  - string
                                  - "null"
                              end_time:
                                type: string
                              answered:
                                type: boolean
                              seconds:
                                type: integer
                              billed_seconds:
                                type:
                                  - number
                                  - "null"
                              pdd:
                                type:
                                  - number
                                  - "null"
                              cause:
                                type: string
                              cause_code:
                                type: integer
                              cost:
                                type:
                                  - string
                                  - "null"
                              price:
                                type:
                                  - string
                                  - "null"
                              quality:
                                type:
                                  - object
                                  - "null"
                                required:
                                  - codec
                                  - mos
                                  - lost_packets
                                  - jitter_ms
                                properties:
                                  codec:
                                    type: string
                                  mos:
                                    type:
                                      - number
                                      - "null"
                                  lost_packets:
                                    type:
                                      - number
                                      - "null"
                                  jitter_ms:
                                    type:
                                      - number
                                      - "null"
                  next:
                    type:
                      - string
                      - "null"
                  start:
                    type:
                      - string
                      - "null"
                  end:
                    type:
                      - string
                      - "null"
                  time_zone:
                    type: string
                  complete:
                    type: boolean
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /call_records/summary:
    get:
      operationId: get_call_records_summary
      summary: Calls, seconds, ASR, ACD, post-dial delay, cost and margin, in groups
      description: Needs Read in the section report.
      tags:
        - operations
      parameters:
        - name: by
          in: query
          description: "What each row is: nap, outgoing_nap, route, destination, cause, system, hour, day. It is nap unless given."
          schema:
            type: string
        - name: start
          in: query
          description: Only calls that began at this time or later, such as 2026-01-31T22:00:00Z, yesterday or "2 hours ago".
          schema:
            type: string
        - name: end
          in: query
          description: Only calls that began before this time. Without an offset, a time is in the gateway's time_zone.
          schema:
            type: string
        - name: period
          in: query
          description: 'In place of start and end: such as today, yesterday, 2026-01-31, 2026-01, "last week" or "24 hours".'
          schema:
            type: string
        - name: nap
          in: query
          description: Only calls from this NAP.
          schema:
            type: string
        - name: outgoing_nap
          in: query
          description: Only calls that this NAP answered, or failed as the last to be tried.
          schema:
            type: string
        - name: tried_nap
          in: query
          description: Only calls with any attempt to this NAP.
          schema:
            type: string
        - name: route
          in: query
          description: Only calls that took this route in the end.
          schema:
            type: string
        - name: destination
          in: query
          description: Only calls to this destination of a rate deck.
          schema:
            type: string
        - name: called
          in: query
          description: Only calls whose called number, on any leg, contains this.
          schema:
            type: string
        - name: calling
          in: query
          description: Only calls whose calling number, on any leg, contains this.
          schema:
            type: string
        - name: cause
          in: query
          description: Only calls that ended with this cause, by name or number.
          schema:
            type: string
        - name: answered
          in: query
          description: yes for answered calls only, no for failed ones.
          schema:
            type: string
        - name: session_id
          in: query
          description: Only this call. Spaces in the id do not count.
          schema:
            type: string
        - name: currency
          in: query
          description: Only calls that were rated in this currency.
          schema:
            type: string
        - name: system
          in: query
          description: Only calls that this system carried.
          schema:
            type: string
        - name: format
          in: query
          description: json or csv. The reply is then text/csv.
          schema:
            type: string
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required:
                  - by
                  - rows
                  - total
                  - start
                  - end
                  - time_zone
                  - complete
                properties:
                  by:
                    enum:
                      - nap
                      - outgoing_nap
                      - route
                      - destination
                      - cause
                      - system
                      - hour
                      - day
                  rows:
                    type: array
                    items:
                      type: object
                      required:
                        - key
                        - calls
                        - answered
                        - seconds
                        - billed_seconds
                        - asr
                        - acd
                        - pdd
                        - mos
                        - cost
                        - price
                        - margin
                        - currency
                      properties:
                        key:
                          type: string
                        time:
                          type: string
                        calls:
                          type: integer
                        answered:
                          type: integer
                        seconds:
                          type: integer
                        billed_seconds:
                          type: integer
                        asr:
                          type:
                            - number
                            - "null"
                        acd:
                          type:
                            - number
                            - "null"
                        pdd:
                          type:
                            - number
                            - "null"
                        mos:
                          type:
                            - number
                            - "null"
                        cost:
                          type:
                            - string
                            - "null"
                        price:
                          type:
                            - string
                            - "null"
                        margin:
                          type:
                            - string
                            - "null"
                        currency:
                          type: string
                        failed_over:
                          type: integer
                  total:
                    type: object
                    required:
                      - calls
                      - answered
                      - seconds
                      - billed_seconds
                      - asr
                      - acd
                      - pdd
                      - mos
                      - cost
                      - price
                      - margin
                      - currency
                    properties:
                      calls:
                        type: integer
                      answered:
                        type: integer
                      seconds:
                        type: integer
                      billed_seconds:
                        type: integer
                      asr:
                        type:
                          - number
                          - "null"
                      acd:
                        type:
                          - number
                          - "null"
                      pdd:
                        type:
                          - number
                          - "null"
                      mos:
                        type:
                          - number
                          - "null"
                      cost:
                        type:
                          - string
                          - "null"
                      price:
                        type:
                          - string
                          - "null"
                      margin:
                        type:
                          - string
                          - "null"
                      currency:
                        type: string
                  start:
                    type:
                      - string
                      - "null"
                  end:
                    type:
                      - string
                      - "null"
                  time_zone:
                    type: string
                  complete:
                    type: boolean
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /call_records/import:
    post:
      operationId: post_call_records_import
      summary: Add the calls of a record file, which is the body, to the history
      description: Needs Read/Write in the section report.
      tags:
        - operations
      parameters:
        - name: time_format
          in: query
          description: The cdr.time_format that the file was written with, if any.
          schema:
            type: string
        - name: time_zone
          in: query
          description: The cdr.time_zone that the file was written with, if its times have no offset.
          schema:
            type: string
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required:
                  - message
                  - imported
                  - known
                  - expired
                  - incomplete
                properties:
                  message:
                    type: string
                  imported:
                    type: integer
                  known:
                    type: integer
                  expired:
                    type: integer
                  incomplete:
                    type: integer
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /openapi.yaml:
    get:
      operationId: get_openapi_yaml
      summary: This description of the API
      tags:
        - operations
      parameters:
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          content:
            application/yaml:
              schema:
                type: string
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /health:
    get:
      operationId: get_health
      summary: Liveness, and whether calls are taken
      tags:
        - operations
      security: []
      parameters:
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required:
                  - live
                  - ready
                properties:
                  live:
                    type: boolean
                  ready:
                    type: boolean
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /health/live:
    get:
      operationId: get_health_live
      summary: 200 while the process answers
      tags:
        - operations
      security: []
      parameters:
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required:
                  - live
                  - ready
                properties:
                  live:
                    type: boolean
                  ready:
                    type: boolean
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
  /health/ready:
    get:
      operationId: get_health_ready
      summary: 200 while calls are taken, and otherwise 503
      tags:
        - operations
      security: []
      parameters:
        - $ref: "#/components/parameters/If-None-Match"
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required:
                  - live
                  - ready
                properties:
                  live:
                    type: boolean
                  ready:
                    type: boolean
        "304":
          description: Unchanged since the ETag in If-None-Match.
        4XX:
          $ref: "#/components/responses/Failure"
        5XX:
          $ref: "#/components/responses/Failure"
components:
  schemas:
    Documentation:
      type: object
      description: "Each attribute's description and type: the reply to documentation=yes."
      minProperties: 1
      properties:
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties:
        anyOf:
          - type: object
            required:
              - description
              - type
            properties:
              description:
                type: string
              type:
                type: string
          - $ref: "#/components/schemas/Documentation"
    UserGroup:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: Name of this group.
          default: ""
        authorization_sections:
          type: object
          description: What members may do in each section of the tree.
          default: {}
          properties:
            1+1:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: "Access to this section of a Tmedia. The runtime ignores this: nothing in Trunkline is in this section."
              x-inert: nothing in Trunkline is in this section
              default: None
            applications:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: "Access to this section of a Tmedia. The runtime ignores this: nothing in Trunkline is in this section."
              x-inert: nothing in Trunkline is in this section
              default: None
            backups:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: "Access to this section of a Tmedia. The runtime ignores this: nothing in Trunkline is in this section."
              x-inert: nothing in Trunkline is in this section
              default: None
            bits_clock_interfaces:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: "Access to this section of a Tmedia. The runtime ignores this: nothing in Trunkline is in this section."
              x-inert: nothing in Trunkline is in this section
              default: None
            cas:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: "Access to this section of a Tmedia. The runtime ignores this: nothing in Trunkline is in this section."
              x-inert: nothing in Trunkline is in this section
              default: None
            clocking:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: "Access to this section of a Tmedia. The runtime ignores this: nothing in Trunkline is in this section."
              x-inert: nothing in Trunkline is in this section
              default: None
            hardware_units:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: "Access to this section of a Tmedia. The runtime ignores this: nothing in Trunkline is in this section."
              x-inert: nothing in Trunkline is in this section
              default: None
            hosts:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: "Access to this section of a Tmedia. The runtime ignores this: nothing in Trunkline is in this section."
              x-inert: nothing in Trunkline is in this section
              default: None
            isdn:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: "Access to this section of a Tmedia. The runtime ignores this: nothing in Trunkline is in this section."
              x-inert: nothing in Trunkline is in this section
              default: None
            isup:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: "Access to this section of a Tmedia. The runtime ignores this: nothing in Trunkline is in this section."
              x-inert: nothing in Trunkline is in this section
              default: None
            iua:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: "Access to this section of a Tmedia. The runtime ignores this: nothing in Trunkline is in this section."
              x-inert: nothing in Trunkline is in this section
              default: None
            lawful_interception:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: "Access to this section of a Tmedia. The runtime ignores this: nothing in Trunkline is in this section."
              x-inert: nothing in Trunkline is in this section
              default: None
            m2pa:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: "Access to this section of a Tmedia. The runtime ignores this: nothing in Trunkline is in this section."
              x-inert: nothing in Trunkline is in this section
              default: None
            m2ua:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: "Access to this section of a Tmedia. The runtime ignores this: nothing in Trunkline is in this section."
              x-inert: nothing in Trunkline is in this section
              default: None
            m3ua:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: "Access to this section of a Tmedia. The runtime ignores this: nothing in Trunkline is in this section."
              x-inert: nothing in Trunkline is in this section
              default: None
            mtp2:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: "Access to this section of a Tmedia. The runtime ignores this: nothing in Trunkline is in this section."
              x-inert: nothing in Trunkline is in this section
              default: None
            mtp3:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: "Access to this section of a Tmedia. The runtime ignores this: nothing in Trunkline is in this section."
              x-inert: nothing in Trunkline is in this section
              default: None
            nats:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: "Access to this section of a Tmedia. The runtime ignores this: nothing in Trunkline is in this section."
              x-inert: nothing in Trunkline is in this section
              default: None
            packages_and_licenses:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: "Access to this section of a Tmedia. The runtime ignores this: nothing in Trunkline is in this section."
              x-inert: nothing in Trunkline is in this section
              default: None
            point_codes:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: "Access to this section of a Tmedia. The runtime ignores this: nothing in Trunkline is in this section."
              x-inert: nothing in Trunkline is in this section
              default: None
            routesets:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: "Access to this section of a Tmedia. The runtime ignores this: nothing in Trunkline is in this section."
              x-inert: nothing in Trunkline is in this section
              default: None
            sccp:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: "Access to this section of a Tmedia. The runtime ignores this: nothing in Trunkline is in this section."
              x-inert: nothing in Trunkline is in this section
              default: None
            sctp:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: "Access to this section of a Tmedia. The runtime ignores this: nothing in Trunkline is in this section."
              x-inert: nothing in Trunkline is in this section
              default: None
            services:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: "Access to this section of a Tmedia. The runtime ignores this: nothing in Trunkline is in this section."
              x-inert: nothing in Trunkline is in this section
              default: None
            statistics:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: "Access to this section of a Tmedia. The runtime ignores this: nothing in Trunkline is in this section."
              x-inert: nothing in Trunkline is in this section
              default: None
            tcap:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: "Access to this section of a Tmedia. The runtime ignores this: nothing in Trunkline is in this section."
              x-inert: nothing in Trunkline is in this section
              default: None
            tdm_line_interfaces:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: "Access to this section of a Tmedia. The runtime ignores this: nothing in Trunkline is in this section."
              x-inert: nothing in Trunkline is in this section
              default: None
            audio_prompts:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: Access to audio prompts.
              default: None
            call_trace:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: Access to call traces and replayed calls; Read/Write also hangs calls up.
              default: None
            configurations:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: "Access to configurations themselves: to list, validate, create, rename and delete them."
              default: None
            file_db:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: Access to digit maps, routeset definitions and other files.
              default: None
            gateway:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: Access to the gateway element, DNS groups and number registries.
              default: None
            h.248:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: Access to the H.248 stack.
              default: None
            ip_interfaces:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: Access to host port ranges.
              default: None
            live_calls:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: Access to live legs and mixers; Read/Write also dials and controls them, and reads their events.
              default: None
            logs:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: Access to the audit log.
              default: None
            nap_columns:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: Access to NAP columns and their values.
              default: None
            naps:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: Access to NAPs.
              default: None
            profiles:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: Access to profiles.
              default: None
            radius:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: Access to the RADIUS client and servers.
              default: None
            recordings:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: Access to call recordings; Read/Write also deletes them.
              default: None
            report:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: "Access to the history of calls: search, reports and export; Read/Write also imports."
              default: None
            routes:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: Access to routes, their columns, tests and rules, and number rules; Read also allows simulation.
              default: None
            routing_script:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: Access to routing scripts.
              default: None
            sip:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: Access to SIP stacks, certificates, TLS profiles, header rules, registration domains and who is registered in them.
              default: None
            status:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: Access to status, metrics and alarms; Read/Write also resets counters.
              default: None
            system:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: Access to systems and automatic updates; Read/Write activates, confirms, rolls back and locks.
              default: None
            test_call:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: Access to test calls, which need Read/Write.
              default: None
            users:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: Access to users, user groups, tokens and login servers.
              default: None
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties: false
    PartialUserGroup:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: Name of this group.
          x-default: ""
        authorization_sections:
          type: object
          description: What members may do in each section of the tree.
          x-default: {}
          properties:
            1+1:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: "Access to this section of a Tmedia. The runtime ignores this: nothing in Trunkline is in this section."
              x-inert: nothing in Trunkline is in this section
              x-default: None
            applications:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: "Access to this section of a Tmedia. The runtime ignores this: nothing in Trunkline is in this section."
              x-inert: nothing in Trunkline is in this section
              x-default: None
            backups:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: "Access to this section of a Tmedia. The runtime ignores this: nothing in Trunkline is in this section."
              x-inert: nothing in Trunkline is in this section
              x-default: None
            bits_clock_interfaces:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: "Access to this section of a Tmedia. The runtime ignores this: nothing in Trunkline is in this section."
              x-inert: nothing in Trunkline is in this section
              x-default: None
            cas:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: "Access to this section of a Tmedia. The runtime ignores this: nothing in Trunkline is in this section."
              x-inert: nothing in Trunkline is in this section
              x-default: None
            clocking:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: "Access to this section of a Tmedia. The runtime ignores this: nothing in Trunkline is in this section."
              x-inert: nothing in Trunkline is in this section
              x-default: None
            hardware_units:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: "Access to this section of a Tmedia. The runtime ignores this: nothing in Trunkline is in this section."
              x-inert: nothing in Trunkline is in this section
              x-default: None
            hosts:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: "Access to this section of a Tmedia. The runtime ignores this: nothing in Trunkline is in this section."
              x-inert: nothing in Trunkline is in this section
              x-default: None
            isdn:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: "Access to this section of a Tmedia. The runtime ignores this: nothing in Trunkline is in this section."
              x-inert: nothing in Trunkline is in this section
              x-default: None
            isup:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: "Access to this section of a Tmedia. The runtime ignores this: nothing in Trunkline is in this section."
              x-inert: nothing in Trunkline is in this section
              x-default: None
            iua:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: "Access to this section of a Tmedia. The runtime ignores this: nothing in Trunkline is in this section."
              x-inert: nothing in Trunkline is in this section
              x-default: None
            lawful_interception:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: "Access to this section of a Tmedia. The runtime ignores this: nothing in Trunkline is in this section."
              x-inert: nothing in Trunkline is in this section
              x-default: None
            m2pa:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: "Access to this section of a Tmedia. The runtime ignores this: nothing in Trunkline is in this section."
              x-inert: nothing in Trunkline is in this section
              x-default: None
            m2ua:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: "Access to this section of a Tmedia. The runtime ignores this: nothing in Trunkline is in this section."
              x-inert: nothing in Trunkline is in this section
              x-default: None
            m3ua:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: "Access to this section of a Tmedia. The runtime ignores this: nothing in Trunkline is in this section."
              x-inert: nothing in Trunkline is in this section
              x-default: None
            mtp2:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: "Access to this section of a Tmedia. The runtime ignores this: nothing in Trunkline is in this section."
              x-inert: nothing in Trunkline is in this section
              x-default: None
            mtp3:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: "Access to this section of a Tmedia. The runtime ignores this: nothing in Trunkline is in this section."
              x-inert: nothing in Trunkline is in this section
              x-default: None
            nats:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: "Access to this section of a Tmedia. The runtime ignores this: nothing in Trunkline is in this section."
              x-inert: nothing in Trunkline is in this section
              x-default: None
            packages_and_licenses:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: "Access to this section of a Tmedia. The runtime ignores this: nothing in Trunkline is in this section."
              x-inert: nothing in Trunkline is in this section
              x-default: None
            point_codes:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: "Access to this section of a Tmedia. The runtime ignores this: nothing in Trunkline is in this section."
              x-inert: nothing in Trunkline is in this section
              x-default: None
            routesets:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: "Access to this section of a Tmedia. The runtime ignores this: nothing in Trunkline is in this section."
              x-inert: nothing in Trunkline is in this section
              x-default: None
            sccp:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: "Access to this section of a Tmedia. The runtime ignores this: nothing in Trunkline is in this section."
              x-inert: nothing in Trunkline is in this section
              x-default: None
            sctp:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: "Access to this section of a Tmedia. The runtime ignores this: nothing in Trunkline is in this section."
              x-inert: nothing in Trunkline is in this section
              x-default: None
            services:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: "Access to this section of a Tmedia. The runtime ignores this: nothing in Trunkline is in this section."
              x-inert: nothing in Trunkline is in this section
              x-default: None
            statistics:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: "Access to this section of a Tmedia. The runtime ignores this: nothing in Trunkline is in this section."
              x-inert: nothing in Trunkline is in this section
              x-default: None
            tcap:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: "Access to this section of a Tmedia. The runtime ignores this: nothing in Trunkline is in this section."
              x-inert: nothing in Trunkline is in this section
              x-default: None
            tdm_line_interfaces:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: "Access to this section of a Tmedia. The runtime ignores this: nothing in Trunkline is in this section."
              x-inert: nothing in Trunkline is in this section
              x-default: None
            audio_prompts:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: Access to audio prompts.
              x-default: None
            call_trace:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: Access to call traces and replayed calls; Read/Write also hangs calls up.
              x-default: None
            configurations:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: "Access to configurations themselves: to list, validate, create, rename and delete them."
              x-default: None
            file_db:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: Access to digit maps, routeset definitions and other files.
              x-default: None
            gateway:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: Access to the gateway element, DNS groups and number registries.
              x-default: None
            h.248:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: Access to the H.248 stack.
              x-default: None
            ip_interfaces:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: Access to host port ranges.
              x-default: None
            live_calls:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: Access to live legs and mixers; Read/Write also dials and controls them, and reads their events.
              x-default: None
            logs:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: Access to the audit log.
              x-default: None
            nap_columns:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: Access to NAP columns and their values.
              x-default: None
            naps:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: Access to NAPs.
              x-default: None
            profiles:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: Access to profiles.
              x-default: None
            radius:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: Access to the RADIUS client and servers.
              x-default: None
            recordings:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: Access to call recordings; Read/Write also deletes them.
              x-default: None
            report:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: "Access to the history of calls: search, reports and export; Read/Write also imports."
              x-default: None
            routes:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: Access to routes, their columns, tests and rules, and number rules; Read also allows simulation.
              x-default: None
            routing_script:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: Access to routing scripts.
              x-default: None
            sip:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: Access to SIP stacks, certificates, TLS profiles, header rules, registration domains and who is registered in them.
              x-default: None
            status:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: Access to status, metrics and alarms; Read/Write also resets counters.
              x-default: None
            system:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: Access to systems and automatic updates; Read/Write activates, confirms, rolls back and locks.
              x-default: None
            test_call:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: Access to test calls, which need Read/Write.
              x-default: None
            users:
              type: string
              enum:
                - None
                - Read
                - Read/Write
              description: Access to users, user groups, tokens and login servers.
              x-default: None
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties: false
    User:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: Login name. It cannot hold a colon, which Basic authentication reserves.
          default: ""
        user_group:
          type: string
          maxLength: 1024
          format: line
          description: Group whose rights this user has.
          x-refers-to: /user_groups
          minLength: 1
          default: nobody
        pass:
          type: string
          maxLength: 1024
          format: line
          description: Password. Only its hash is stored; a user without one cannot log in.
          x-secret: hashed
          default: ""
        email:
          type: string
          maxLength: 1024
          format: line
          description: Contact address, for your records. Trunkline sends no mail.
          default: ""
        account_enabled:
          type: boolean
          description: Set false to bar this user without deleting it.
          default: true
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties: false
    PartialUser:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: Login name. It cannot hold a colon, which Basic authentication reserves.
          x-default: ""
        user_group:
          type: string
          maxLength: 1024
          format: line
          description: Group whose rights this user has.
          x-refers-to: /user_groups
          minLength: 1
          x-default: nobody
        pass:
          type: string
          maxLength: 1024
          format: line
          description: Password. Only its hash is stored; a user without one cannot log in.
          x-secret: hashed
          x-default: ""
        email:
          type: string
          maxLength: 1024
          format: line
          description: Contact address, for your records. Trunkline sends no mail.
          x-default: ""
        account_enabled:
          type: boolean
          description: Set false to bar this user without deleting it.
          x-default: true
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties: false
    Token:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: Name of this token, such as ci-apply. The audit log shows it as token:NAME.
          default: ""
        user_group:
          type: string
          maxLength: 1024
          format: line
          description: Group whose rights this token has.
          x-refers-to: /user_groups
          minLength: 1
          default: nobody
        expires:
          type: string
          maxLength: 1024
          format: time
          description: "When it stops working: a time, or on creation a duration such as 90 days. Empty is never."
          default: ""
        created_by:
          type: string
          maxLength: 1024
          format: line
          description: The user or token that created this token.
          readOnly: true
          default: ""
        token:
          type: string
          maxLength: 1024
          format: line
          description: The value to send as a Bearer token. It is shown once, in the reply that creates it. Only its hash is stored.
          readOnly: true
          x-secret: kept
          default: ""
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties: false
    PartialToken:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: Name of this token, such as ci-apply. The audit log shows it as token:NAME.
          x-default: ""
        user_group:
          type: string
          maxLength: 1024
          format: line
          description: Group whose rights this token has.
          x-refers-to: /user_groups
          minLength: 1
          x-default: nobody
        expires:
          type: string
          maxLength: 1024
          format: time
          description: "When it stops working: a time, or on creation a duration such as 90 days. Empty is never."
          x-default: ""
        created_by:
          type: string
          maxLength: 1024
          format: line
          description: The user or token that created this token.
          readOnly: true
          x-default: ""
        token:
          type: string
          maxLength: 1024
          format: line
          description: The value to send as a Bearer token. It is shown once, in the reply that creates it. Only its hash is stored.
          readOnly: true
          x-secret: kept
          x-default: ""
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties: false
    LoginServer:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: Name of this login server. The audit log shows its users as NAME:USER.
          default: ""
        enabled:
          type: boolean
          description: A disabled login server lets nobody in.
          default: true
        priority:
          type: integer
          description: Among login servers, lower is asked first. Equals go by name.
          minimum: 0
          maximum: 1000
          default: 0
        groups:
          type: array
          maxItems: 100
          description: Which user group a user gets. The first row that fits applies, and a user whom none fits is refused.
          default: []
          items:
            type: object
            properties:
              match:
                type: string
                maxLength: 1024
                format: line
                description: The DN of an LDAP group, or the value of the RADIUS level attribute.
                minLength: 1
                default: ""
              user_group:
                type: string
                maxLength: 1024
                format: line
                description: Group whose rights the user gets.
                x-refers-to: /user_groups
                minLength: 1
                default: ""
              "***meta***":
                type: object
                additionalProperties: true
            additionalProperties: false
        cache_for:
          type: string
          maxLength: 1024
          format: duration
          description: How long a verified password and its group hold before the server is asked again.
          minLength: 1
          x-between:
            - 0 seconds
            - 12 hours
          default: 5 minutes
        login_duration:
          type: string
          maxLength: 1024
          format: duration
          description: How long a login to the portal, or its cookie, lasts.
          minLength: 1
          x-between:
            - 1 minute
            - 12 hours
          default: 1 hour
        token_lifetime:
          type: string
          maxLength: 1024
          format: duration
          description: A token that one of its users makes must expire within this time. 0 allows none.
          minLength: 1
          x-between:
            - 0 seconds
            - 3650 days
          default: 90 days
        radius:
          type: object
          description: Checks passwords by RADIUS, with PAP. Give servers here or in ldap.
          default: {}
          properties:
            servers:
              type: array
              maxItems: 8
              description: Servers, as address or address:port, in the order that they are tried.
              default: []
              items:
                type: string
                format: host-port
                minLength: 1
                maxLength: 1024
            secret:
              type: string
              maxLength: 1024
              format: line
              description: The secret shared with the RADIUS servers.
              x-secret: kept
              x-sent-to:
                - radius.servers
              default: ""
            nas_identifier:
              type: string
              maxLength: 253
              format: line
              description: NAS-Identifier of every request. Empty is the name of the system.
              default: ""
            timeout:
              type: string
              maxLength: 1024
              format: duration
              description: How long a server has to answer one packet.
              minLength: 1
              x-between:
                - 10 milliseconds
                - 1 minute
              default: 3 seconds
            attempts:
              type: integer
              description: Packets sent to one server before the next is tried.
              minimum: 1
              maximum: 10
              default: 2
            require_message_authenticator:
              type: boolean
              description: Discard an Access-Accept that lacks Message-Authenticator, since it can be forged.
              default: true
            level_vendor:
              type: integer
              description: Vendor id of the reply attribute that holds a user's level, which groups turns into a user group. 0 is a standard attribute.
              minimum: 0
              maximum: 16777216
              default: 5003
            level_attribute:
              type: integer
              description: Number of the attribute that holds a user's level, such as 11 for Filter-Id or 25 for Class.
              minimum: 1
              maximum: 255
              default: 35
            level_type:
              type: string
              enum:
                - integer
                - string
              description: Type of the attribute that holds a user's level.
              default: integer
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        ldap:
          type: object
          description: Checks passwords by an LDAP bind. Give servers here or in radius.
          default: {}
          properties:
            servers:
              type: array
              maxItems: 8
              description: Servers with the same directory, such as ldaps://dc1.example.com, in the order that they are tried.
              default: []
              items:
                type: string
                format: ldap-url
                minLength: 1
                maxLength: 1024
            start_tls:
              type: boolean
              description: Encrypt connections to ldap:// servers by StartTLS. A server that cannot is not used.
              default: false
            bind_dn:
              type: string
              maxLength: 1024
              format: line
              description: "The account that searches: a DN, or for Active Directory user@domain. Empty is anonymous."
              default: ""
            bind_password:
              type: string
              maxLength: 1024
              format: line
              description: The password of bind_dn.
              x-secret: kept
              x-sent-to:
                - ldap.servers
                - ldap.start_tls
                - ldap.trusted_certificates
              default: ""
            base_dns:
              type: array
              maxItems: 8
              description: Subtrees to search, such as ou=people,dc=example,dc=com. The first with a match answers.
              default: []
              items:
                type: string
                format: ldap-dn
                minLength: 1
                maxLength: 1024
            filter:
              type: string
              maxLength: 1024
              format: ldap-filter
              description: An LDAP filter that an entry must also fit, such as (objectClass=person).
              default: ""
            timeout:
              type: string
              maxLength: 1024
              format: duration
              description: How long one server has to connect and answer, before the next is tried.
              minLength: 1
              x-between:
                - 10 milliseconds
                - 1 minute
              default: 3 seconds
            trusted_certificates:
              type: string
              maxLength: 65536
              description: Certificate authorities to trust for TLS to the servers, in PEM. Empty trusts the public ones.
              x-public-pem: true
              default: ""
            name_attributes:
              type: array
              maxItems: 4
              description: Attributes that may hold the login name, such as sAMAccountName. The first names the user in the audit log.
              default:
                - uid
              items:
                type: string
                format: ldap-attribute
                minLength: 1
                maxLength: 1024
            group_attribute:
              type: string
              maxLength: 1024
              format: ldap-attribute
              description: The attribute of a user that lists its groups.
              minLength: 1
              default: memberOf
            group_base_dn:
              type: string
              maxLength: 1024
              format: ldap-dn
              description: A subtree to search for groups that list the user, and for groups that list those.
              default: ""
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties: false
    PartialLoginServer:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: Name of this login server. The audit log shows its users as NAME:USER.
          x-default: ""
        enabled:
          type: boolean
          description: A disabled login server lets nobody in.
          x-default: true
        priority:
          type: integer
          description: Among login servers, lower is asked first. Equals go by name.
          minimum: 0
          maximum: 1000
          x-default: 0
        groups:
          type: array
          maxItems: 100
          description: Which user group a user gets. The first row that fits applies, and a user whom none fits is refused.
          x-default: []
          items:
            type: object
            properties:
              match:
                type: string
                maxLength: 1024
                format: line
                description: The DN of an LDAP group, or the value of the RADIUS level attribute.
                minLength: 1
                x-default: ""
              user_group:
                type: string
                maxLength: 1024
                format: line
                description: Group whose rights the user gets.
                x-refers-to: /user_groups
                minLength: 1
                x-default: ""
              "***meta***":
                type: object
                additionalProperties: true
            additionalProperties: false
        cache_for:
          type: string
          maxLength: 1024
          format: duration
          description: How long a verified password and its group hold before the server is asked again.
          minLength: 1
          x-between:
            - 0 seconds
            - 12 hours
          x-default: 5 minutes
        login_duration:
          type: string
          maxLength: 1024
          format: duration
          description: How long a login to the portal, or its cookie, lasts.
          minLength: 1
          x-between:
            - 1 minute
            - 12 hours
          x-default: 1 hour
        token_lifetime:
          type: string
          maxLength: 1024
          format: duration
          description: A token that one of its users makes must expire within this time. 0 allows none.
          minLength: 1
          x-between:
            - 0 seconds
            - 3650 days
          x-default: 90 days
        radius:
          type: object
          description: Checks passwords by RADIUS, with PAP. Give servers here or in ldap.
          x-default: {}
          properties:
            servers:
              type: array
              maxItems: 8
              description: Servers, as address or address:port, in the order that they are tried.
              x-default: []
              items:
                type: string
                format: host-port
                minLength: 1
                maxLength: 1024
            secret:
              type: string
              maxLength: 1024
              format: line
              description: The secret shared with the RADIUS servers.
              x-secret: kept
              x-sent-to:
                - radius.servers
              x-default: ""
            nas_identifier:
              type: string
              maxLength: 253
              format: line
              description: NAS-Identifier of every request. Empty is the name of the system.
              x-default: ""
            timeout:
              type: string
              maxLength: 1024
              format: duration
              description: How long a server has to answer one packet.
              minLength: 1
              x-between:
                - 10 milliseconds
                - 1 minute
              x-default: 3 seconds
            attempts:
              type: integer
              description: Packets sent to one server before the next is tried.
              minimum: 1
              maximum: 10
              x-default: 2
            require_message_authenticator:
              type: boolean
              description: Discard an Access-Accept that lacks Message-Authenticator, since it can be forged.
              x-default: true
            level_vendor:
              type: integer
              description: Vendor id of the reply attribute that holds a user's level, which groups turns into a user group. 0 is a standard attribute.
              minimum: 0
              maximum: 16777216
              x-default: 5003
            level_attribute:
              type: integer
              description: Number of the attribute that holds a user's level, such as 11 for Filter-Id or 25 for Class.
              minimum: 1
              maximum: 255
              x-default: 35
            level_type:
              type: string
              enum:
                - integer
                - string
              description: Type of the attribute that holds a user's level.
              x-default: integer
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        ldap:
          type: object
          description: Checks passwords by an LDAP bind. Give servers here or in radius.
          x-default: {}
          properties:
            servers:
              type: array
              maxItems: 8
              description: Servers with the same directory, such as ldaps://dc1.example.com, in the order that they are tried.
              x-default: []
              items:
                type: string
                format: ldap-url
                minLength: 1
                maxLength: 1024
            start_tls:
              type: boolean
              description: Encrypt connections to ldap:// servers by StartTLS. A server that cannot is not used.
              x-default: false
            bind_dn:
              type: string
              maxLength: 1024
              format: line
              description: "The account that searches: a DN, or for Active Directory user@domain. Empty is anonymous."
              x-default: ""
            bind_password:
              type: string
              maxLength: 1024
              format: line
              description: The password of bind_dn.
              x-secret: kept
              x-sent-to:
                - ldap.servers
                - ldap.start_tls
                - ldap.trusted_certificates
              x-default: ""
            base_dns:
              type: array
              maxItems: 8
              description: Subtrees to search, such as ou=people,dc=example,dc=com. The first with a match answers.
              x-default: []
              items:
                type: string
                format: ldap-dn
                minLength: 1
                maxLength: 1024
            filter:
              type: string
              maxLength: 1024
              format: ldap-filter
              description: An LDAP filter that an entry must also fit, such as (objectClass=person).
              x-default: ""
            timeout:
              type: string
              maxLength: 1024
              format: duration
              description: How long one server has to connect and answer, before the next is tried.
              minLength: 1
              x-between:
                - 10 milliseconds
                - 1 minute
              x-default: 3 seconds
            trusted_certificates:
              type: string
              maxLength: 65536
              description: Certificate authorities to trust for TLS to the servers, in PEM. Empty trusts the public ones.
              x-public-pem: true
              x-default: ""
            name_attributes:
              type: array
              maxItems: 4
              description: Attributes that may hold the login name, such as sAMAccountName. The first names the user in the audit log.
              x-default:
                - uid
              items:
                type: string
                format: ldap-attribute
                minLength: 1
                maxLength: 1024
            group_attribute:
              type: string
              maxLength: 1024
              format: ldap-attribute
              description: The attribute of a user that lists its groups.
              minLength: 1
              x-default: memberOf
            group_base_dn:
              type: string
              maxLength: 1024
              format: ldap-dn
              description: A subtree to search for groups that list the user, and for groups that list those.
              x-default: ""
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties: false
    Configuration:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: Name of this configuration.
          default: ""
        notes:
          type: string
          maxLength: 65536
          description: Free text for your own use.
          default: ""
        validation_status:
          type: string
          maxLength: 1024
          format: line
          description: "Whether the configuration is valid: Successful or Failed. Validate it to see the faults."
          readOnly: true
          default: ""
        unapplied_changes:
          type: boolean
          description: True if this configuration is active and was edited since.
          readOnly: true
          default: false
        "***meta***":
          type: object
          additionalProperties: true
        gateways:
          type: object
          properties:
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties:
            $ref: "#/components/schemas/PartialGateway"
        profiles:
          type: object
          properties:
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties:
            $ref: "#/components/schemas/PartialProfile"
        sip_stacks:
          type: object
          properties:
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties:
            $ref: "#/components/schemas/PartialSIPStack"
        host_port_ranges:
          type: object
          properties:
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties:
            $ref: "#/components/schemas/PartialPortRange"
        certificates:
          type: object
          properties:
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties:
            $ref: "#/components/schemas/PartialCertificate"
        tls_profiles:
          type: object
          properties:
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties:
            $ref: "#/components/schemas/PartialTLSProfile"
        sip_header_manipulation_cfgs:
          type: object
          properties:
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties:
            $ref: "#/components/schemas/PartialHeaderRuleSet"
        naps:
          type: object
          properties:
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties:
            $ref: "#/components/schemas/PartialNAP"
        nap_columns:
          type: object
          properties:
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties:
            $ref: "#/components/schemas/PartialNAPColumn"
        nap_columns_values:
          type: object
          properties:
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties:
            $ref: "#/components/schemas/PartialNAPColumnValues"
        sip_registration_domains:
          type: object
          properties:
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties:
            $ref: "#/components/schemas/PartialRegistrationDomain"
        number_rules:
          type: object
          properties:
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties:
            $ref: "#/components/schemas/PartialNumberRuleSet"
        route_columns:
          type: object
          properties:
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties:
            $ref: "#/components/schemas/PartialRouteColumn"
        routes:
          type: object
          properties:
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties:
            $ref: "#/components/schemas/PartialRoute"
        route_tests:
          type: object
          properties:
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties:
            $ref: "#/components/schemas/PartialRouteTest"
        route_rules:
          type: object
          properties:
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties:
            $ref: "#/components/schemas/PartialRouteRule"
        routing_scripts:
          type: object
          properties:
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties:
            $ref: "#/components/schemas/PartialRoutingScript"
        file_dbs:
          type: object
          properties:
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties:
            $ref: "#/components/schemas/PartialFileDatabase"
        dns_groups:
          type: object
          properties:
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties:
            $ref: "#/components/schemas/PartialDNSGroup"
        number_registries:
          type: object
          properties:
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties:
            $ref: "#/components/schemas/PartialNumberRegistry"
        radius_clients:
          type: object
          properties:
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties:
            $ref: "#/components/schemas/PartialRADIUSClient"
        radius_servers:
          type: object
          properties:
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties:
            $ref: "#/components/schemas/PartialRADIUSServer"
        h248_stacks:
          type: object
          properties:
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties:
            $ref: "#/components/schemas/PartialH248Stack"
      additionalProperties: false
    PartialConfiguration:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: Name of this configuration.
          x-default: ""
        notes:
          type: string
          maxLength: 65536
          description: Free text for your own use.
          x-default: ""
        validation_status:
          type: string
          maxLength: 1024
          format: line
          description: "Whether the configuration is valid: Successful or Failed. Validate it to see the faults."
          readOnly: true
          x-default: ""
        unapplied_changes:
          type: boolean
          description: True if this configuration is active and was edited since.
          readOnly: true
          x-default: false
        "***meta***":
          type: object
          additionalProperties: true
        gateways:
          type: object
          properties:
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties:
            $ref: "#/components/schemas/PartialGateway"
        profiles:
          type: object
          properties:
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties:
            $ref: "#/components/schemas/PartialProfile"
        sip_stacks:
          type: object
          properties:
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties:
            $ref: "#/components/schemas/PartialSIPStack"
        host_port_ranges:
          type: object
          properties:
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties:
            $ref: "#/components/schemas/PartialPortRange"
        certificates:
          type: object
          properties:
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties:
            $ref: "#/components/schemas/PartialCertificate"
        tls_profiles:
          type: object
          properties:
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties:
            $ref: "#/components/schemas/PartialTLSProfile"
        sip_header_manipulation_cfgs:
          type: object
          properties:
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties:
            $ref: "#/components/schemas/PartialHeaderRuleSet"
        naps:
          type: object
          properties:
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties:
            $ref: "#/components/schemas/PartialNAP"
        nap_columns:
          type: object
          properties:
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties:
            $ref: "#/components/schemas/PartialNAPColumn"
        nap_columns_values:
          type: object
          properties:
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties:
            $ref: "#/components/schemas/PartialNAPColumnValues"
        sip_registration_domains:
          type: object
          properties:
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties:
            $ref: "#/components/schemas/PartialRegistrationDomain"
        number_rules:
          type: object
          properties:
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties:
            $ref: "#/components/schemas/PartialNumberRuleSet"
        route_columns:
          type: object
          properties:
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties:
            $ref: "#/components/schemas/PartialRouteColumn"
        routes:
          type: object
          properties:
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties:
            $ref: "#/components/schemas/PartialRoute"
        route_tests:
          type: object
          properties:
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties:
            $ref: "#/components/schemas/PartialRouteTest"
        route_rules:
          type: object
          properties:
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties:
            $ref: "#/components/schemas/PartialRouteRule"
        routing_scripts:
          type: object
          properties:
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties:
            $ref: "#/components/schemas/PartialRoutingScript"
        file_dbs:
          type: object
          properties:
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties:
            $ref: "#/components/schemas/PartialFileDatabase"
        dns_groups:
          type: object
          properties:
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties:
            $ref: "#/components/schemas/PartialDNSGroup"
        number_registries:
          type: object
          properties:
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties:
            $ref: "#/components/schemas/PartialNumberRegistry"
        radius_clients:
          type: object
          properties:
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties:
            $ref: "#/components/schemas/PartialRADIUSClient"
        radius_servers:
          type: object
          properties:
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties:
            $ref: "#/components/schemas/PartialRADIUSServer"
        h248_stacks:
          type: object
          properties:
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties:
            $ref: "#/components/schemas/PartialH248Stack"
      additionalProperties: false
    Gateway:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: Always gateway.
          default: ""
        routing_script:
          type: string
          maxLength: 1024
          format: line
          description: One of routing_scripts, or of simple_routing, simple_routing_sbc, nap_priority_routing, route_priority_routing, percentage_routing, asr_routing, least_cost_routing.
          x-refers-to: routing_scripts
          minLength: 1
          x-also:
            - simple_routing
            - simple_routing.rb
            - simple_routing_sbc
            - simple_routing_sbc.rb
            - nap_priority_routing
            - nap_priority_routing.rb
            - route_priority_routing
            - route_priority_routing.rb
            - percentage_routing
            - percentage_routing.rb
            - asr_routing
            - asr_routing.rb
            - least_cost_routing
            - least_cost_routing.rb
          default: simple_routing
        filters:
          type: array
          maxItems: 1000
          description: Routing filters, in the order that they run.
          default:
            - label_routing
          items:
            type: string
            format: name
            minLength: 1
            maxLength: 1024
        route_retry_mode:
          type: string
          enum:
            - accepted
            - progress
            - alerted
            - answered
          description: What an attempt must reach within route_retry_timeout, or the next route is tried.
          default: alerted
        route_retry_timeout:
          type: string
          maxLength: 1024
          format: duration
          description: See route_retry_mode. The last attempt has no such limit.
          minLength: 1
          x-between:
            - 100 milliseconds
            - 1 hour
          default: 5 seconds
        route_forking:
          type: boolean
          description: Routes with the same whole number in their column fork_group ring together, and the first to answer gets the call.
          default: false
        maximum_attempts:
          type: integer
          description: Routes that one call may try. Those that ring together count as one.
          minimum: 1
          maximum: 100
          default: 10
        time_zone:
          type: string
          maxLength: 1024
          format: time-zone
          description: Zone of the hours in cost columns and of the days in reports, such as Europe/Paris.
          minLength: 1
          default: UTC
        average_call_duration:
          type: string
          maxLength: 1024
          format: duration
          description: Call length that least_cost_routing, minimum_margin and replay price.
          minLength: 1
          x-between:
            - 0 seconds
            - 1 day
          default: 1 minute
        minimum_margin_percent:
          type: integer
          description: The share of a call's price that the filter minimum_margin wants left after its cost. Below 0 allows a loss.
          minimum: -1000
          maximum: 100
          default: 0
        black_white_list:
          type: string
          maxLength: 1024
          format: line
          description: List for all calls. Needs the filter black_white_listing.
          x-refers-to: file_dbs/*/custom_files
          default: ""
        emergency_numbers:
          type: array
          maxItems: 100
          description: Numbers such as 112, whose calls pass black lists, limits and failed look-ups. urn:service:sos is routed as the first.
          default: []
          items:
            type: string
            format: dialled-number
            minLength: 1
            maxLength: 1024
        http_routing:
          type: object
          description: The outside service that the filter http_routing asks about each call.
          default: {}
          properties:
            url:
              type: string
              maxLength: 1024
              format: url
              description: Where the call's parameters are posted, as JSON.
              default: ""
            authorization:
              type: string
              maxLength: 1024
              format: line
              description: Value of the Authorization header, if any.
              x-secret: kept
              x-sent-to:
                - http_routing.url
              default: ""
            timeout:
              type: string
              maxLength: 1024
              format: duration
              description: How long the service has to answer.
              minLength: 1
              x-between:
                - 10 milliseconds
                - 30 seconds
              default: 1 second
            on_failure:
              type: string
              enum:
                - continue
                - refuse
              description: "Without a usable answer: route by the table alone, or refuse with 503."
              default: continue
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        forward_redirecting_number:
          type: boolean
          description: Pass Diversion headers on to the outgoing leg.
          default: true
        forward_uui:
          type: boolean
          description: Pass User-to-User headers between the legs.
          default: true
        dns_servers:
          type: array
          maxItems: 8
          description: DNS servers, by address, for the host names of NAPs. Empty uses the machine's.
          default: []
          items:
            type: string
            format: host-port
            minLength: 1
            maxLength: 1024
        overload_delay:
          type: string
          maxLength: 1024
          format: duration
          description: New calls get 503 while packets wait longer than this to be read, once that has lasted three times as long.
          minLength: 1
          x-between:
            - 10 milliseconds
            - 1 minute
          default: 50 milliseconds
        batch_delay:
          type: string
          maxLength: 1024
          format: duration
          description: Above about 300 calls a second, a packet waits up to this long, so that one write of the journal serves many calls. Less gives quicker set-up for more CPU.
          minLength: 1
          x-between:
            - 0 milliseconds
            - 10 milliseconds
          default: 8 milliseconds
        maximum_calls:
          type: integer
          description: Calls at a time, beyond which new ones get 503.
          minimum: 1
          maximum: 1000000
          default: 100000
        cluster:
          type: object
          description: For several nodes that act as one gateway.
          default: {}
          properties:
            dispatchers:
              type: array
              maxItems: 32
              description: Load balancers in front of the nodes, as address or address:port. Their Trunkline-Source header says which NAP a request is from.
              default: []
              items:
                type: string
                format: host-port
                minLength: 1
                maxLength: 1024
            transport_server:
              type: string
              maxLength: 1024
              format: line
              description: UDP listener on which nodes pass each other the messages of registered phones. Empty is the first UDP listener.
              x-refers-to: sip_stacks/*/sip_transport_servers
              default: ""
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        stir_shaken:
          type: object
          description: STIR/SHAKEN settings that all NAPs share.
          default: {}
          properties:
            trusted_certificates:
              type: array
              maxItems: 1000
              description: Authorities whose certificates may sign calls.
              default: []
              items:
                type: string
                format: name
                minLength: 1
                x-refers-to: certificates
            allowed_private_addresses:
              type: array
              maxItems: 1000
              description: Private addresses and CIDR ranges that certificates may be fetched from.
              default: []
              items:
                type: string
                format: cidr
                minLength: 1
                maxLength: 1024
            fetch_timeout:
              type: string
              maxLength: 1024
              format: duration
              description: How long a call waits for its signer's certificate to be fetched.
              minLength: 1
              x-between:
                - 100 milliseconds
                - 10 seconds
              default: 2 seconds
            cache_duration:
              type: string
              maxLength: 1024
              format: duration
              description: How long until a certificate is fetched again.
              minLength: 1
              x-between:
                - 1 second
                - 1 day
              default: 1 hour
            maximum_age:
              type: string
              maxLength: 1024
              format: duration
              description: How far a signature's time may be from ours.
              minLength: 1
              x-between:
                - 1 second
                - 1 hour
              default: 1 minute
            country_code:
              type: string
              maxLength: 4
              format: line
              description: Your country's calling code, such as 1 or 44. National numbers are signed and compared with it in front.
              default: ""
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        cdr:
          type: object
          description: "Call records: one when a leg is answered, and one when it ends."
          default: {}
          properties:
            mode:
              type: string
              enum:
                - text
                - radius
                - both
                - radius_with_text_fallback
                - off
              description: Where records go. Text records are in cdr/ in the data directory.
              default: text
            format:
              type: string
              enum:
                - template
                - csv
                - jsonl
              description: Layout of text records. template uses start_template and end_template.
              default: template
            start_template:
              type: string
              maxLength: 8192
              format: line
              description: "Layout of the record for an answer: text with variables such as @{CalledNumber}. Empty is the standard layout."
              default: ""
            end_template:
              type: string
              maxLength: 8192
              format: line
              description: "Layout of the record for a leg's end: text with variables such as @{CallDuration}. Empty is the standard layout."
              default: ""
            time_zone:
              type: string
              maxLength: 1024
              format: time-zone
              description: Zone of the times in text records, such as Europe/Paris.
              minLength: 1
              default: UTC
            time_format:
              type: string
              maxLength: 100
              format: line
              description: How times are written, as a strftime pattern such as %F %T, where @m is milliseconds. A variable's own pattern wins. Empty leaves it to format.
              default: ""
            rotate_every:
              type: string
              maxLength: 1024
              format: duration
              description: A record file is closed, and a new one begun, after this long.
              minLength: 1
              x-between:
                - 1 second
                - 20 days
              default: 1 day
            rotate_megabytes:
              type: integer
              description: A record file is closed, and a new one begun, at this many MiB.
              minimum: 1
              maximum: 10000
              default: 100
            compress:
              type: boolean
              description: Compress each record file with gzip once it is closed.
              default: true
            keep_for:
              type: string
              maxLength: 1024
              format: duration
              description: Closed record files are deleted after this long.
              minLength: 1
              x-between:
                - 1 minute
                - 36500 days
              default: 400 days
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        history:
          type: object
          description: "The searchable history of calls: one record for each call."
          default: {}
          properties:
            enabled:
              type: boolean
              description: Add each call that ends to the history.
              default: true
            keep_for:
              type: string
              maxLength: 1024
              format: duration
              description: Calls that began longer ago than this are deleted from the history.
              minLength: 1
              x-between:
                - 1 hour
                - 36500 days
              default: 400 days
            maximum_megabytes:
              type: integer
              description: MiB of disk for the history. Beyond that, the oldest calls are deleted.
              minimum: 256
              maximum: 100000000
              default: 10240
            spool_megabytes:
              type: integer
              description: MiB of disk for calls that wait to enter the history, and as much again for those that wait for push_url.
              minimum: 8
              maximum: 100000
              default: 1024
            mask_collected_digits:
              type: boolean
              description: Keep a * for each digit that a caller keys in, such as those of a PIN.
              default: true
            push_url:
              type: string
              maxLength: 1024
              format: url
              description: Where the records are also posted, in batches, as JSON.
              x-secret: kept
              x-sent-to: []
              default: ""
            push_authorization:
              type: string
              maxLength: 1024
              format: line
              description: Value of the Authorization header in posts to push_url, if any.
              x-secret: kept
              x-sent-to:
                - history.push_url
              default: ""
            push_batch_size:
              type: integer
              description: Most records in one post to push_url.
              minimum: 1
              maximum: 5000
              default: 500
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        vendor_script_values:
          type: boolean
          description: "Give scripts the values of a Tmedia or ProSBC where those differ: contacts, sip_header, uui and others."
          default: false
        script_timeout:
          type: string
          maxLength: 1024
          format: duration
          description: A Ruby script that takes longer than this over a call is stopped, and the call fails.
          minLength: 1
          x-between:
            - 100 milliseconds
            - 5 seconds
          default: 400 milliseconds
        http_query:
          type: object
          description: The HTTP services that a Ruby script may ask.
          default: {}
          properties:
            allowed_urls:
              type: array
              maxItems: 32
              description: A script may ask each of these, and any path below it.
              default: []
              items:
                type: string
                format: url
                minLength: 1
                maxLength: 1024
            authorization:
              type: string
              maxLength: 1024
              format: line
              description: Value of the Authorization header for all of them, unless the script gives one.
              x-secret: kept
              x-sent-to:
                - http_query.allowed_urls
              default: ""
            timeout:
              type: string
              maxLength: 1024
              format: duration
              description: How long a service has to answer.
              minLength: 1
              x-between:
                - 10 milliseconds
                - 30 seconds
              default: 1 second
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        enum:
          type: object
          description: ENUM look-ups, by the filter enum_called_remap or by a script.
          default: {}
          properties:
            dns_group:
              type: string
              maxLength: 1024
              format: line
              description: The group of DNS servers that ENUM queries are sent to.
              x-refers-to: dns_groups
              default: ""
            domain:
              type: string
              maxLength: 1024
              format: host
              description: "The DNS zone to search: what follows the number's reversed digits in a query."
              minLength: 1
              default: e164.arpa
            services:
              type: array
              maxItems: 32
              description: Enumservices to use, as type or type:subtype. Other records are passed over.
              default:
                - sip
                - pstn
                - voice
                - tel
              items:
                type: string
                format: line
                minLength: 1
                maxLength: 1024
            dns_query:
              type: boolean
              description: Resolve each SIP URI down to addresses, ports, transports and NAPs.
              default: false
            add_dynamic_routes:
              type: boolean
              description: Turn a route to "Registered or DNS users" into one for each address. Needs dns_query.
              default: false
            trust_npdi:
              type: boolean
              description: Skip the look-up when an INVITE says that one was made (npdi), and route by the routing number (rn) that it brings.
              default: false
            on_not_found:
              type: string
              enum:
                - continue
                - refuse
              description: "For a number without a usable record: leave it as it is, or refuse with 404."
              default: continue
            on_failure:
              type: string
              enum:
                - continue
                - refuse
              description: "On a server failure or a timeout: leave the number as it is, or refuse with 503."
              default: continue
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        ldap:
          type: object
          description: LDAP look-ups, by the filter ldap_routing or by a script.
          default: {}
          properties:
            servers:
              type: array
              maxItems: 8
              description: Servers with the same directory, such as ldaps://dc1.example.com, in the order that they are tried.
              default: []
              items:
                type: string
                format: ldap-url
                minLength: 1
                maxLength: 1024
            start_tls:
              type: boolean
              description: Encrypt connections to ldap:// servers by StartTLS. A server that cannot is not used.
              default: false
            bind_dn:
              type: string
              maxLength: 1024
              format: line
              description: "The account that searches: a DN, or for Active Directory user@domain. Empty is anonymous."
              default: ""
            bind_password:
              type: string
              maxLength: 1024
              format: line
              description: The password of bind_dn.
              x-secret: kept
              x-sent-to:
                - ldap.servers
                - ldap.start_tls
                - ldap.trusted_certificates
              default: ""
            base_dns:
              type: array
              maxItems: 8
              description: Subtrees to search, such as ou=people,dc=example,dc=com. The first with a match answers.
              default: []
              items:
                type: string
                format: ldap-dn
                minLength: 1
                maxLength: 1024
            filter:
              type: string
              maxLength: 1024
              format: ldap-filter
              description: An LDAP filter that an entry must also fit, such as (objectClass=person).
              default: ""
            timeout:
              type: string
              maxLength: 1024
              format: duration
              description: How long one server has to connect and answer, before the next is tried.
              minLength: 1
              x-between:
                - 10 milliseconds
                - 1 minute
              default: 3 seconds
            trusted_certificates:
              type: array
              maxItems: 1000
              description: Certificate authorities to trust for TLS to the servers. Empty trusts the public ones.
              default: []
              items:
                type: string
                format: name
                minLength: 1
                x-refers-to: certificates
            polling_interval:
              type: string
              maxLength: 1024
              format: duration
              description: Time between checks of each server.
              minLength: 1
              x-between:
                - 100 milliseconds
                - 1 hour
              default: 20 seconds
            cache_for:
              type: string
              maxLength: 1024
              format: duration
              description: How long an entry is used without asking again.
              minLength: 1
              x-between:
                - 0 seconds
                - 7 days
              default: 10 minutes
            stale_for:
              type: string
              maxLength: 1024
              format: duration
              description: How long after cache_for an entry is still used while the servers fail.
              minLength: 1
              x-between:
                - 0 seconds
                - 30 days
              default: 1 day
            keys:
              type: array
              maxItems: 4
              description: The directory attributes in which the called number is looked for. If one finds nothing, the next is tried.
              default:
                - attribute: telephoneNumber
                  remap: ""
                  match: exact
              items:
                type: object
                properties:
                  attribute:
                    type: string
                    maxLength: 1024
                    format: ldap-attribute
                    description: The attribute that holds the number.
                    minLength: 1
                    default: ""
                  remap:
                    type: string
                    maxLength: 1024
                    format: number-remap
                    description: Turns the called number into the directory's form, such as /^/tel:+/. Empty keeps it.
                    default: ""
                  match:
                    type: string
                    enum:
                      - exact
                      - digits
                    description: exact leaves the comparison to the server. digits also finds +1 (202) 555-0100, but is slower.
                    default: exact
                  "***meta***":
                    type: object
                    additionalProperties: true
                additionalProperties: false
            destinations:
              type: array
              maxItems: 8
              description: The attributes of the entry to call, in the order that they are tried.
              default: []
              items:
                type: object
                properties:
                  attribute:
                    type: string
                    maxLength: 1024
                    format: ldap-attribute
                    description: An attribute that holds a number or a SIP address, such as mobile.
                    minLength: 1
                    default: ""
                  label:
                    type: string
                    maxLength: 1024
                    format: line
                    description: Only routes with this routeset_name carry the call to this destination. Empty routes it as if it had been dialled.
                    default: ""
                  only_if_key:
                    type: boolean
                    description: Call this destination only if the entry was found by this attribute, as for a private line.
                    default: false
                  "***meta***":
                    type: object
                    additionalProperties: true
                additionalProperties: false
            then_dialled:
              type: boolean
              description: After the destinations, try the dialled number on the ordinary routes.
              default: true
            error_label:
              type: string
              maxLength: 1024
              format: line
              description: Routes with this routeset_name get the dialled number when there is no destination.
              default: LDAP_ERR
            on_not_found:
              type: string
              enum:
                - continue
                - refuse
              description: "For a number without a destination: go on with error_label, or refuse with 404."
              default: continue
            on_failure:
              type: string
              enum:
                - continue
                - refuse
              description: "When no server answers and nothing is cached: go on with error_label, or refuse with 503."
              default: continue
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        authorization:
          type: object
          description: Settings of the filter radius_authorization, which asks a RADIUS server to allow each call.
          default: {}
          properties:
            on_timeout:
              type: string
              enum:
                - refuse
                - continue
              description: "When no server answers: refuse the call with 503, or let it through."
              default: refuse
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        media:
          type: object
          description: What carries the audio of anchored calls, which are those whose audio passes through the gateway.
          default: {}
          properties:
            engine:
              type: string
              enum:
                - embedded
                - rtpengine
              description: What relays the audio. embedded is built in, and also plays, records and mixes. rtpengine is a daemon that you run, with SRTP and more codecs.
              default: embedded
            rtpengine_address:
              type: string
              maxLength: 1024
              format: host-port
              description: Where rtpengine takes the ng protocol over UDP, as host:port.
              default: ""
            dead_media_timeout:
              type: string
              maxLength: 1024
              format: duration
              description: An anchored call ends when a party that is not on hold sends no RTP or RTCP for this long. 0 seconds is never.
              minLength: 1
              x-between:
                - 0 seconds
                - 1 day
              default: 1 minute
            conference_size:
              type: integer
              description: Members that one conference may have. The next gets 486.
              minimum: 2
              maximum: 500
              default: 32
            recording_retention:
              type: string
              maxLength: 1024
              format: duration
              description: Recordings older than this are deleted.
              minLength: 1
              x-between:
                - 1 minute
                - 3650 days
              default: 30 days
            recording_megabytes:
              type: integer
              description: Megabytes of disk for recordings. Beyond that, the oldest are deleted.
              minimum: 1
              maximum: 100000000
              default: 10000
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        live_calls:
          type: object
          description: Calls that applications control.
          default: {}
          properties:
            orphan_timeout:
              type: string
              maxLength: 1024
              format: duration
              description: While nobody reads an application's events, its legs that talk to no other leg end after this long, and its mixers without legs are deleted.
              minLength: 1
              x-between:
                - 5 seconds
                - 1 hour
              default: 1 minute
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        alarms:
          type: object
          description: When alarms are raised, and where they are sent.
          default: {}
          properties:
            minimum_severity:
              type: string
              enum:
                - critical
                - major
                - minor
                - warning
              description: The mildest alarm that is sent to receivers. Milder ones are only listed and logged.
              default: warning
            webhook_url:
              type: string
              maxLength: 1024
              format: url
              description: Where each alarm and its clearing are posted, as JSON.
              x-secret: kept
              x-sent-to: []
              default: ""
            webhook_authorization:
              type: string
              maxLength: 1024
              format: line
              description: Value of the webhook's Authorization header, if any.
              x-secret: kept
              x-sent-to:
                - alarms.webhook_url
              default: ""
            syslog_servers:
              type: array
              maxItems: 8
              description: Syslog servers that get each alarm, over UDP. The port is 514 unless given.
              default: []
              items:
                type: string
                format: host-port
                minLength: 1
                maxLength: 1024
            syslog_facility:
              type: integer
              description: "Facility of syslog messages: 16 is local0."
              minimum: 16
              maximum: 23
              default: 16
            snmp_servers:
              type: array
              maxItems: 8
              description: Receivers of SNMPv2c traps. The port is 162 unless given.
              default: []
              items:
                type: string
                format: host-port
                minLength: 1
                maxLength: 1024
            snmp_community:
              type: string
              maxLength: 1024
              format: line
              description: Community of SNMPv2c traps. If it is empty, the community is public.
              x-secret: kept
              x-sent-to:
                - alarms.snmp_servers
              default: ""
            snmp_v3_servers:
              type: array
              maxItems: 8
              description: Receivers of SNMPv3 traps. The port is 162 unless given.
              default: []
              items:
                type: string
                format: host-port
                minLength: 1
                maxLength: 1024
            snmp_v3_user:
              type: string
              maxLength: 32
              format: line
              description: The one of snmp_agent.users that SNMPv3 traps are sent as.
              default: ""
            certificate_notice:
              type: string
              maxLength: 1024
              format: duration
              description: Raise an alarm this long before a certificate expires.
              minLength: 1
              x-between:
                - 1 hour
                - 365 days
              default: 30 days
            minimum_free_disk:
              type: integer
              description: Raise an alarm when the data directory has fewer MiB free. 0 never does.
              minimum: 0
              maximum: 1000000000
              default: 1024
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        snmp_agent:
          type: object
          description: A read-only SNMP agent, for versions 2c and 3.
          default: {}
          properties:
            enabled:
              type: boolean
              description: Answer SNMP requests. It needs a community or a user.
              default: false
            address:
              type: string
              maxLength: 1024
              format: address
              description: Local address that the agent listens on. 0.0.0.0 is every IPv4 address.
              minLength: 1
              default: 127.0.0.1
            port:
              type: integer
              description: UDP port that the agent listens on.
              minimum: 1
              maximum: 65535
              default: 161
            community:
              type: string
              maxLength: 255
              format: line
              description: Community that SNMPv2c requests must have. Empty refuses them all.
              x-secret: kept
              x-sent-to: []
              default: ""
            users:
              type: array
              maxItems: 16
              description: SNMPv3 users, for requests and for traps.
              default: []
              items:
                type: object
                properties:
                  name:
                    type: string
                    maxLength: 32
                    format: line
                    description: The user name that the manager sends, of at most 32 bytes.
                    minLength: 1
                    default: ""
                  authentication_protocol:
                    type: string
                    enum:
                      - SHA-256
                      - SHA-224
                      - SHA-384
                      - SHA-512
                      - SHA
                      - MD5
                    description: How messages are signed. SHA is SHA-1.
                    default: SHA-256
                  authentication_password:
                    type: string
                    maxLength: 1024
                    format: line
                    description: Password that signs messages, of at least 8 characters.
                    x-secret: kept
                    x-sent-to:
                      - alarms.snmp_v3_servers
                      - alarms.snmp_v3_user
                    default: ""
                  privacy_protocol:
                    type: string
                    enum:
                      - AES
                      - AES-192
                      - AES-256
                      - none
                    description: How messages are encrypted. AES is AES-128.
                    default: AES
                  privacy_password:
                    type: string
                    maxLength: 1024
                    format: line
                    description: Password that encrypts messages, of at least 8 characters.
                    x-secret: kept
                    x-sent-to:
                      - alarms.snmp_v3_servers
                      - alarms.snmp_v3_user
                    default: ""
                  "***meta***":
                    type: object
                    additionalProperties: true
                additionalProperties: false
            managers:
              type: array
              maxItems: 100
              description: Addresses and CIDR ranges whose requests are answered. Empty allows any.
              default: []
              items:
                type: string
                format: cidr
                minLength: 1
                maxLength: 1024
            contact:
              type: string
              maxLength: 255
              format: line
              description: Who is responsible for this gateway, as sysContact.
              default: ""
            location:
              type: string
              maxLength: 255
              format: line
              description: Where this gateway is, as sysLocation.
              default: ""
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        syslog:
          type: object
          description: Sends the log and call records to a syslog server.
          default: {}
          properties:
            server:
              type: string
              maxLength: 1024
              format: host-port
              description: The syslog server. The port is 514, or 6514 with TLS, unless given. Empty sends nothing.
              default: ""
            transport:
              type: string
              enum:
                - TCP
                - TLS
                - UDP
              description: How messages travel. UDP can lose them unnoticed.
              default: TCP
            trusted_certificates:
              type: array
              maxItems: 1000
              description: With TLS, authorities to trust. Empty trusts the public ones.
              default: []
              items:
                type: string
                format: name
                minLength: 1
                x-refers-to: certificates
            certificate:
              type: string
              maxLength: 1024
              format: line
              description: With TLS, the certificate to present if the server asks for one.
              x-refers-to: certificates
              default: ""
            facility:
              type: integer
              description: "Facility of the messages: 16 is local0, and 23 is local7."
              minimum: 16
              maximum: 23
              default: 16
            log_level:
              type: string
              enum:
                - info
                - debug
                - warn
                - error
                - off
              description: The mildest log lines that are sent. off sends none.
              default: info
            call_records:
              type: boolean
              description: Send each call record too, in the layout of cdr.format.
              default: false
            spool_megabytes:
              type: integer
              description: MiB of disk for call records that wait for the syslog server.
              minimum: 1
              maximum: 100000
              default: 256
            timeout:
              type: string
              maxLength: 1024
              format: duration
              description: How long the server has to take a batch of messages.
              minLength: 1
              x-between:
                - 2 seconds
                - 10 minutes
              default: 30 seconds
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        call_trace:
          type: object
          description: The traces of recent and live calls.
          default: {}
          properties:
            enabled:
              type: boolean
              description: Trace each new call.
              default: true
            memory:
              type: integer
              description: MiB of memory for traces, half of it for failed calls alone. Changing it discards the traces in memory.
              minimum: 2
              maximum: 2048
              default: 96
            disk:
              type: integer
              description: MiB of disk for the traces of failed calls. 0 keeps none, and deletes those there.
              minimum: 0
              maximum: 16384
              default: 512
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        hep:
          type: object
          description: Copies every SIP message to Homer or another HEP server.
          default: {}
          properties:
            server:
              type: string
              maxLength: 1024
              format: host-port
              description: The HEP server, reached over UDP. The port is 9060 unless given. Empty sends nothing.
              default: ""
            capture_id:
              type: integer
              description: The number that the server knows this gateway by.
              minimum: 0
              maximum: 4294967295
              default: 2001
            password:
              type: string
              maxLength: 1024
              format: line
              description: The server's authentication key, if it has one.
              x-secret: kept
              x-sent-to:
                - hep.server
              default: ""
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties: false
    PartialGateway:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: Always gateway.
          x-default: ""
        routing_script:
          type: string
          maxLength: 1024
          format: line
          description: One of routing_scripts, or of simple_routing, simple_routing_sbc, nap_priority_routing, route_priority_routing, percentage_routing, asr_routing, least_cost_routing.
          x-refers-to: routing_scripts
          minLength: 1
          x-also:
            - simple_routing
            - simple_routing.rb
            - simple_routing_sbc
            - simple_routing_sbc.rb
            - nap_priority_routing
            - nap_priority_routing.rb
            - route_priority_routing
            - route_priority_routing.rb
            - percentage_routing
            - percentage_routing.rb
            - asr_routing
            - asr_routing.rb
            - least_cost_routing
            - least_cost_routing.rb
          x-default: simple_routing
        filters:
          type: array
          maxItems: 1000
          description: Routing filters, in the order that they run.
          x-default:
            - label_routing
          items:
            type: string
            format: name
            minLength: 1
            maxLength: 1024
        route_retry_mode:
          type: string
          enum:
            - accepted
            - progress
            - alerted
            - answered
          description: What an attempt must reach within route_retry_timeout, or the next route is tried.
          x-default: alerted
        route_retry_timeout:
          type: string
          maxLength: 1024
          format: duration
          description: See route_retry_mode. The last attempt has no such limit.
          minLength: 1
          x-between:
            - 100 milliseconds
            - 1 hour
          x-default: 5 seconds
        route_forking:
          type: boolean
          description: Routes with the same whole number in their column fork_group ring together, and the first to answer gets the call.
          x-default: false
        maximum_attempts:
          type: integer
          description: Routes that one call may try. Those that ring together count as one.
          minimum: 1
          maximum: 100
          x-default: 10
        time_zone:
          type: string
          maxLength: 1024
          format: time-zone
          description: Zone of the hours in cost columns and of the days in reports, such as Europe/Paris.
          minLength: 1
          x-default: UTC
        average_call_duration:
          type: string
          maxLength: 1024
          format: duration
          description: Call length that least_cost_routing, minimum_margin and replay price.
          minLength: 1
          x-between:
            - 0 seconds
            - 1 day
          x-default: 1 minute
        minimum_margin_percent:
          type: integer
          description: The share of a call's price that the filter minimum_margin wants left after its cost. Below 0 allows a loss.
          minimum: -1000
          maximum: 100
          x-default: 0
        black_white_list:
          type: string
          maxLength: 1024
          format: line
          description: List for all calls. Needs the filter black_white_listing.
          x-refers-to: file_dbs/*/custom_files
          x-default: ""
        emergency_numbers:
          type: array
          maxItems: 100
          description: Numbers such as 112, whose calls pass black lists, limits and failed look-ups. urn:service:sos is routed as the first.
          x-default: []
          items:
            type: string
            format: dialled-number
            minLength: 1
            maxLength: 1024
        http_routing:
          type: object
          description: The outside service that the filter http_routing asks about each call.
          x-default: {}
          properties:
            url:
              type: string
              maxLength: 1024
              format: url
              description: Where the call's parameters are posted, as JSON.
              x-default: ""
            authorization:
              type: string
              maxLength: 1024
              format: line
              description: Value of the Authorization header, if any.
              x-secret: kept
              x-sent-to:
                - http_routing.url
              x-default: ""
            timeout:
              type: string
              maxLength: 1024
              format: duration
              description: How long the service has to answer.
              minLength: 1
              x-between:
                - 10 milliseconds
                - 30 seconds
              x-default: 1 second
            on_failure:
              type: string
              enum:
                - continue
                - refuse
              description: "Without a usable answer: route by the table alone, or refuse with 503."
              x-default: continue
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        forward_redirecting_number:
          type: boolean
          description: Pass Diversion headers on to the outgoing leg.
          x-default: true
        forward_uui:
          type: boolean
          description: Pass User-to-User headers between the legs.
          x-default: true
        dns_servers:
          type: array
          maxItems: 8
          description: DNS servers, by address, for the host names of NAPs. Empty uses the machine's.
          x-default: []
          items:
            type: string
            format: host-port
            minLength: 1
            maxLength: 1024
        overload_delay:
          type: string
          maxLength: 1024
          format: duration
          description: New calls get 503 while packets wait longer than this to be read, once that has lasted three times as long.
          minLength: 1
          x-between:
            - 10 milliseconds
            - 1 minute
          x-default: 50 milliseconds
        batch_delay:
          type: string
          maxLength: 1024
          format: duration
          description: Above about 300 calls a second, a packet waits up to this long, so that one write of the journal serves many calls. Less gives quicker set-up for more CPU.
          minLength: 1
          x-between:
            - 0 milliseconds
            - 10 milliseconds
          x-default: 8 milliseconds
        maximum_calls:
          type: integer
          description: Calls at a time, beyond which new ones get 503.
          minimum: 1
          maximum: 1000000
          x-default: 100000
        cluster:
          type: object
          description: For several nodes that act as one gateway.
          x-default: {}
          properties:
            dispatchers:
              type: array
              maxItems: 32
              description: Load balancers in front of the nodes, as address or address:port. Their Trunkline-Source header says which NAP a request is from.
              x-default: []
              items:
                type: string
                format: host-port
                minLength: 1
                maxLength: 1024
            transport_server:
              type: string
              maxLength: 1024
              format: line
              description: UDP listener on which nodes pass each other the messages of registered phones. Empty is the first UDP listener.
              x-refers-to: sip_stacks/*/sip_transport_servers
              x-default: ""
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        stir_shaken:
          type: object
          description: STIR/SHAKEN settings that all NAPs share.
          x-default: {}
          properties:
            trusted_certificates:
              type: array
              maxItems: 1000
              description: Authorities whose certificates may sign calls.
              x-default: []
              items:
                type: string
                format: name
                minLength: 1
                x-refers-to: certificates
            allowed_private_addresses:
              type: array
              maxItems: 1000
              description: Private addresses and CIDR ranges that certificates may be fetched from.
              x-default: []
              items:
                type: string
                format: cidr
                minLength: 1
                maxLength: 1024
            fetch_timeout:
              type: string
              maxLength: 1024
              format: duration
              description: How long a call waits for its signer's certificate to be fetched.
              minLength: 1
              x-between:
                - 100 milliseconds
                - 10 seconds
              x-default: 2 seconds
            cache_duration:
              type: string
              maxLength: 1024
              format: duration
              description: How long until a certificate is fetched again.
              minLength: 1
              x-between:
                - 1 second
                - 1 day
              x-default: 1 hour
            maximum_age:
              type: string
              maxLength: 1024
              format: duration
              description: How far a signature's time may be from ours.
              minLength: 1
              x-between:
                - 1 second
                - 1 hour
              x-default: 1 minute
            country_code:
              type: string
              maxLength: 4
              format: line
              description: Your country's calling code, such as 1 or 44. National numbers are signed and compared with it in front.
              x-default: ""
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        cdr:
          type: object
          description: "Call records: one when a leg is answered, and one when it ends."
          x-default: {}
          properties:
            mode:
              type: string
              enum:
                - text
                - radius
                - both
                - radius_with_text_fallback
                - off
              description: Where records go. Text records are in cdr/ in the data directory.
              x-default: text
            format:
              type: string
              enum:
                - template
                - csv
                - jsonl
              description: Layout of text records. template uses start_template and end_template.
              x-default: template
            start_template:
              type: string
              maxLength: 8192
              format: line
              description: "Layout of the record for an answer: text with variables such as @{CalledNumber}. Empty is the standard layout."
              x-default: ""
            end_template:
              type: string
              maxLength: 8192
              format: line
              description: "Layout of the record for a leg's end: text with variables such as @{CallDuration}. Empty is the standard layout."
              x-default: ""
            time_zone:
              type: string
              maxLength: 1024
              format: time-zone
              description: Zone of the times in text records, such as Europe/Paris.
              minLength: 1
              x-default: UTC
            time_format:
              type: string
              maxLength: 100
              format: line
              description: How times are written, as a strftime pattern such as %F %T, where @m is milliseconds. A variable's own pattern wins. Empty leaves it to format.
              x-default: ""
            rotate_every:
              type: string
              maxLength: 1024
              format: duration
              description: A record file is closed, and a new one begun, after this long.
              minLength: 1
              x-between:
                - 1 second
                - 20 days
              x-default: 1 day
            rotate_megabytes:
              type: integer
              description: A record file is closed, and a new one begun, at this many MiB.
              minimum: 1
              maximum: 10000
              x-default: 100
            compress:
              type: boolean
              description: Compress each record file with gzip once it is closed.
              x-default: true
            keep_for:
              type: string
              maxLength: 1024
              format: duration
              description: Closed record files are deleted after this long.
              minLength: 1
              x-between:
                - 1 minute
                - 36500 days
              x-default: 400 days
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        history:
          type: object
          description: "The searchable history of calls: one record for each call."
          x-default: {}
          properties:
            enabled:
              type: boolean
              description: Add each call that ends to the history.
              x-default: true
            keep_for:
              type: string
              maxLength: 1024
              format: duration
              description: Calls that began longer ago than this are deleted from the history.
              minLength: 1
              x-between:
                - 1 hour
                - 36500 days
              x-default: 400 days
            maximum_megabytes:
              type: integer
              description: MiB of disk for the history. Beyond that, the oldest calls are deleted.
              minimum: 256
              maximum: 100000000
              x-default: 10240
            spool_megabytes:
              type: integer
              description: MiB of disk for calls that wait to enter the history, and as much again for those that wait for push_url.
              minimum: 8
              maximum: 100000
              x-default: 1024
            mask_collected_digits:
              type: boolean
              description: Keep a * for each digit that a caller keys in, such as those of a PIN.
              x-default: true
            push_url:
              type: string
              maxLength: 1024
              format: url
              description: Where the records are also posted, in batches, as JSON.
              x-secret: kept
              x-sent-to: []
              x-default: ""
            push_authorization:
              type: string
              maxLength: 1024
              format: line
              description: Value of the Authorization header in posts to push_url, if any.
              x-secret: kept
              x-sent-to:
                - history.push_url
              x-default: ""
            push_batch_size:
              type: integer
              description: Most records in one post to push_url.
              minimum: 1
              maximum: 5000
              x-default: 500
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        vendor_script_values:
          type: boolean
          description: "Give scripts the values of a Tmedia or ProSBC where those differ: contacts, sip_header, uui and others."
          x-default: false
        script_timeout:
          type: string
          maxLength: 1024
          format: duration
          description: A Ruby script that takes longer than this over a call is stopped, and the call fails.
          minLength: 1
          x-between:
            - 100 milliseconds
            - 5 seconds
          x-default: 400 milliseconds
        http_query:
          type: object
          description: The HTTP services that a Ruby script may ask.
          x-default: {}
          properties:
            allowed_urls:
              type: array
              maxItems: 32
              description: A script may ask each of these, and any path below it.
              x-default: []
              items:
                type: string
                format: url
                minLength: 1
                maxLength: 1024
            authorization:
              type: string
              maxLength: 1024
              format: line
              description: Value of the Authorization header for all of them, unless the script gives one.
              x-secret: kept
              x-sent-to:
                - http_query.allowed_urls
              x-default: ""
            timeout:
              type: string
              maxLength: 1024
              format: duration
              description: How long a service has to answer.
              minLength: 1
              x-between:
                - 10 milliseconds
                - 30 seconds
              x-default: 1 second
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        enum:
          type: object
          description: ENUM look-ups, by the filter enum_called_remap or by a script.
          x-default: {}
          properties:
            dns_group:
              type: string
              maxLength: 1024
              format: line
              description: The group of DNS servers that ENUM queries are sent to.
              x-refers-to: dns_groups
              x-default: ""
            domain:
              type: string
              maxLength: 1024
              format: host
              description: "The DNS zone to search: what follows the number's reversed digits in a query."
              minLength: 1
              x-default: e164.arpa
            services:
              type: array
              maxItems: 32
              description: Enumservices to use, as type or type:subtype. Other records are passed over.
              x-default:
                - sip
                - pstn
                - voice
                - tel
              items:
                type: string
                format: line
                minLength: 1
                maxLength: 1024
            dns_query:
              type: boolean
              description: Resolve each SIP URI down to addresses, ports, transports and NAPs.
              x-default: false
            add_dynamic_routes:
              type: boolean
              description: Turn a route to "Registered or DNS users" into one for each address. Needs dns_query.
              x-default: false
            trust_npdi:
              type: boolean
              description: Skip the look-up when an INVITE says that one was made (npdi), and route by the routing number (rn) that it brings.
              x-default: false
            on_not_found:
              type: string
              enum:
                - continue
                - refuse
              description: "For a number without a usable record: leave it as it is, or refuse with 404."
              x-default: continue
            on_failure:
              type: string
              enum:
                - continue
                - refuse
              description: "On a server failure or a timeout: leave the number as it is, or refuse with 503."
              x-default: continue
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        ldap:
          type: object
          description: LDAP look-ups, by the filter ldap_routing or by a script.
          x-default: {}
          properties:
            servers:
              type: array
              maxItems: 8
              description: Servers with the same directory, such as ldaps://dc1.example.com, in the order that they are tried.
              x-default: []
              items:
                type: string
                format: ldap-url
                minLength: 1
                maxLength: 1024
            start_tls:
              type: boolean
              description: Encrypt connections to ldap:// servers by StartTLS. A server that cannot is not used.
              x-default: false
            bind_dn:
              type: string
              maxLength: 1024
              format: line
              description: "The account that searches: a DN, or for Active Directory user@domain. Empty is anonymous."
              x-default: ""
            bind_password:
              type: string
              maxLength: 1024
              format: line
              description: The password of bind_dn.
              x-secret: kept
              x-sent-to:
                - ldap.servers
                - ldap.start_tls
                - ldap.trusted_certificates
              x-default: ""
            base_dns:
              type: array
              maxItems: 8
              description: Subtrees to search, such as ou=people,dc=example,dc=com. The first with a match answers.
              x-default: []
              items:
                type: string
                format: ldap-dn
                minLength: 1
                maxLength: 1024
            filter:
              type: string
              maxLength: 1024
              format: ldap-filter
              description: An LDAP filter that an entry must also fit, such as (objectClass=person).
              x-default: ""
            timeout:
              type: string
              maxLength: 1024
              format: duration
              description: How long one server has to connect and answer, before the next is tried.
              minLength: 1
              x-between:
                - 10 milliseconds
                - 1 minute
              x-default: 3 seconds
            trusted_certificates:
              type: array
              maxItems: 1000
              description: Certificate authorities to trust for TLS to the servers. Empty trusts the public ones.
              x-default: []
              items:
                type: string
                format: name
                minLength: 1
                x-refers-to: certificates
            polling_interval:
              type: string
              maxLength: 1024
              format: duration
              description: Time between checks of each server.
              minLength: 1
              x-between:
                - 100 milliseconds
                - 1 hour
              x-default: 20 seconds
            cache_for:
              type: string
              maxLength: 1024
              format: duration
              description: How long an entry is used without asking again.
              minLength: 1
              x-between:
                - 0 seconds
                - 7 days
              x-default: 10 minutes
            stale_for:
              type: string
              maxLength: 1024
              format: duration
              description: How long after cache_for an entry is still used while the servers fail.
              minLength: 1
              x-between:
                - 0 seconds
                - 30 days
              x-default: 1 day
            keys:
              type: array
              maxItems: 4
              description: The directory attributes in which the called number is looked for. If one finds nothing, the next is tried.
              x-default:
                - attribute: telephoneNumber
                  remap: ""
                  match: exact
              items:
                type: object
                properties:
                  attribute:
                    type: string
                    maxLength: 1024
                    format: ldap-attribute
                    description: The attribute that holds the number.
                    minLength: 1
                    x-default: ""
                  remap:
                    type: string
                    maxLength: 1024
                    format: number-remap
                    description: Turns the called number into the directory's form, such as /^/tel:+/. Empty keeps it.
                    x-default: ""
                  match:
                    type: string
                    enum:
                      - exact
                      - digits
                    description: exact leaves the comparison to the server. digits also finds +1 (202) 555-0100, but is slower.
                    x-default: exact
                  "***meta***":
                    type: object
                    additionalProperties: true
                additionalProperties: false
            destinations:
              type: array
              maxItems: 8
              description: The attributes of the entry to call, in the order that they are tried.
              x-default: []
              items:
                type: object
                properties:
                  attribute:
                    type: string
                    maxLength: 1024
                    format: ldap-attribute
                    description: An attribute that holds a number or a SIP address, such as mobile.
                    minLength: 1
                    x-default: ""
                  label:
                    type: string
                    maxLength: 1024
                    format: line
                    description: Only routes with this routeset_name carry the call to this destination. Empty routes it as if it had been dialled.
                    x-default: ""
                  only_if_key:
                    type: boolean
                    description: Call this destination only if the entry was found by this attribute, as for a private line.
                    x-default: false
                  "***meta***":
                    type: object
                    additionalProperties: true
                additionalProperties: false
            then_dialled:
              type: boolean
              description: After the destinations, try the dialled number on the ordinary routes.
              x-default: true
            error_label:
              type: string
              maxLength: 1024
              format: line
              description: Routes with this routeset_name get the dialled number when there is no destination.
              x-default: LDAP_ERR
            on_not_found:
              type: string
              enum:
                - continue
                - refuse
              description: "For a number without a destination: go on with error_label, or refuse with 404."
              x-default: continue
            on_failure:
              type: string
              enum:
                - continue
                - refuse
              description: "When no server answers and nothing is cached: go on with error_label, or refuse with 503."
              x-default: continue
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        authorization:
          type: object
          description: Settings of the filter radius_authorization, which asks a RADIUS server to allow each call.
          x-default: {}
          properties:
            on_timeout:
              type: string
              enum:
                - refuse
                - continue
              description: "When no server answers: refuse the call with 503, or let it through."
              x-default: refuse
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        media:
          type: object
          description: What carries the audio of anchored calls, which are those whose audio passes through the gateway.
          x-default: {}
          properties:
            engine:
              type: string
              enum:
                - embedded
                - rtpengine
              description: What relays the audio. embedded is built in, and also plays, records and mixes. rtpengine is a daemon that you run, with SRTP and more codecs.
              x-default: embedded
            rtpengine_address:
              type: string
              maxLength: 1024
              format: host-port
              description: Where rtpengine takes the ng protocol over UDP, as host:port.
              x-default: ""
            dead_media_timeout:
              type: string
              maxLength: 1024
              format: duration
              description: An anchored call ends when a party that is not on hold sends no RTP or RTCP for this long. 0 seconds is never.
              minLength: 1
              x-between:
                - 0 seconds
                - 1 day
              x-default: 1 minute
            conference_size:
              type: integer
              description: Members that one conference may have. The next gets 486.
              minimum: 2
              maximum: 500
              x-default: 32
            recording_retention:
              type: string
              maxLength: 1024
              format: duration
              description: Recordings older than this are deleted.
              minLength: 1
              x-between:
                - 1 minute
                - 3650 days
              x-default: 30 days
            recording_megabytes:
              type: integer
              description: Megabytes of disk for recordings. Beyond that, the oldest are deleted.
              minimum: 1
              maximum: 100000000
              x-default: 10000
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        live_calls:
          type: object
          description: Calls that applications control.
          x-default: {}
          properties:
            orphan_timeout:
              type: string
              maxLength: 1024
              format: duration
              description: While nobody reads an application's events, its legs that talk to no other leg end after this long, and its mixers without legs are deleted.
              minLength: 1
              x-between:
                - 5 seconds
                - 1 hour
              x-default: 1 minute
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        alarms:
          type: object
          description: When alarms are raised, and where they are sent.
          x-default: {}
          properties:
            minimum_severity:
              type: string
              enum:
                - critical
                - major
                - minor
                - warning
              description: The mildest alarm that is sent to receivers. Milder ones are only listed and logged.
              x-default: warning
            webhook_url:
              type: string
              maxLength: 1024
              format: url
              description: Where each alarm and its clearing are posted, as JSON.
              x-secret: kept
              x-sent-to: []
              x-default: ""
            webhook_authorization:
              type: string
              maxLength: 1024
              format: line
              description: Value of the webhook's Authorization header, if any.
              x-secret: kept
              x-sent-to:
                - alarms.webhook_url
              x-default: ""
            syslog_servers:
              type: array
              maxItems: 8
              description: Syslog servers that get each alarm, over UDP. The port is 514 unless given.
              x-default: []
              items:
                type: string
                format: host-port
                minLength: 1
                maxLength: 1024
            syslog_facility:
              type: integer
              description: "Facility of syslog messages: 16 is local0."
              minimum: 16
              maximum: 23
              x-default: 16
            snmp_servers:
              type: array
              maxItems: 8
              description: Receivers of SNMPv2c traps. The port is 162 unless given.
              x-default: []
              items:
                type: string
                format: host-port
                minLength: 1
                maxLength: 1024
            snmp_community:
              type: string
              maxLength: 1024
              format: line
              description: Community of SNMPv2c traps. If it is empty, the community is public.
              x-secret: kept
              x-sent-to:
                - alarms.snmp_servers
              x-default: ""
            snmp_v3_servers:
              type: array
              maxItems: 8
              description: Receivers of SNMPv3 traps. The port is 162 unless given.
              x-default: []
              items:
                type: string
                format: host-port
                minLength: 1
                maxLength: 1024
            snmp_v3_user:
              type: string
              maxLength: 32
              format: line
              description: The one of snmp_agent.users that SNMPv3 traps are sent as.
              x-default: ""
            certificate_notice:
              type: string
              maxLength: 1024
              format: duration
              description: Raise an alarm this long before a certificate expires.
              minLength: 1
              x-between:
                - 1 hour
                - 365 days
              x-default: 30 days
            minimum_free_disk:
              type: integer
              description: Raise an alarm when the data directory has fewer MiB free. 0 never does.
              minimum: 0
              maximum: 1000000000
              x-default: 1024
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        snmp_agent:
          type: object
          description: A read-only SNMP agent, for versions 2c and 3.
          x-default: {}
          properties:
            enabled:
              type: boolean
              description: Answer SNMP requests. It needs a community or a user.
              x-default: false
            address:
              type: string
              maxLength: 1024
              format: address
              description: Local address that the agent listens on. 0.0.0.0 is every IPv4 address.
              minLength: 1
              x-default: 127.0.0.1
            port:
              type: integer
              description: UDP port that the agent listens on.
              minimum: 1
              maximum: 65535
              x-default: 161
            community:
              type: string
              maxLength: 255
              format: line
              description: Community that SNMPv2c requests must have. Empty refuses them all.
              x-secret: kept
              x-sent-to: []
              x-default: ""
            users:
              type: array
              maxItems: 16
              description: SNMPv3 users, for requests and for traps.
              x-default: []
              items:
                type: object
                properties:
                  name:
                    type: string
                    maxLength: 32
                    format: line
                    description: The user name that the manager sends, of at most 32 bytes.
                    minLength: 1
                    x-default: ""
                  authentication_protocol:
                    type: string
                    enum:
                      - SHA-256
                      - SHA-224
                      - SHA-384
                      - SHA-512
                      - SHA
                      - MD5
                    description: How messages are signed. SHA is SHA-1.
                    x-default: SHA-256
                  authentication_password:
                    type: string
                    maxLength: 1024
                    format: line
                    description: Password that signs messages, of at least 8 characters.
                    x-secret: kept
                    x-sent-to:
                      - alarms.snmp_v3_servers
                      - alarms.snmp_v3_user
                    x-default: ""
                  privacy_protocol:
                    type: string
                    enum:
                      - AES
                      - AES-192
                      - AES-256
                      - none
                    description: How messages are encrypted. AES is AES-128.
                    x-default: AES
                  privacy_password:
                    type: string
                    maxLength: 1024
                    format: line
                    description: Password that encrypts messages, of at least 8 characters.
                    x-secret: kept
                    x-sent-to:
                      - alarms.snmp_v3_servers
                      - alarms.snmp_v3_user
                    x-default: ""
                  "***meta***":
                    type: object
                    additionalProperties: true
                additionalProperties: false
            managers:
              type: array
              maxItems: 100
              description: Addresses and CIDR ranges whose requests are answered. Empty allows any.
              x-default: []
              items:
                type: string
                format: cidr
                minLength: 1
                maxLength: 1024
            contact:
              type: string
              maxLength: 255
              format: line
              description: Who is responsible for this gateway, as sysContact.
              x-default: ""
            location:
              type: string
              maxLength: 255
              format: line
              description: Where this gateway is, as sysLocation.
              x-default: ""
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        syslog:
          type: object
          description: Sends the log and call records to a syslog server.
          x-default: {}
          properties:
            server:
              type: string
              maxLength: 1024
              format: host-port
              description: The syslog server. The port is 514, or 6514 with TLS, unless given. Empty sends nothing.
              x-default: ""
            transport:
              type: string
              enum:
                - TCP
                - TLS
                - UDP
              description: How messages travel. UDP can lose them unnoticed.
              x-default: TCP
            trusted_certificates:
              type: array
              maxItems: 1000
              description: With TLS, authorities to trust. Empty trusts the public ones.
              x-default: []
              items:
                type: string
                format: name
                minLength: 1
                x-refers-to: certificates
            certificate:
              type: string
              maxLength: 1024
              format: line
              description: With TLS, the certificate to present if the server asks for one.
              x-refers-to: certificates
              x-default: ""
            facility:
              type: integer
              description: "Facility of the messages: 16 is local0, and 23 is local7."
              minimum: 16
              maximum: 23
              x-default: 16
            log_level:
              type: string
              enum:
                - info
                - debug
                - warn
                - error
                - off
              description: The mildest log lines that are sent. off sends none.
              x-default: info
            call_records:
              type: boolean
              description: Send each call record too, in the layout of cdr.format.
              x-default: false
            spool_megabytes:
              type: integer
              description: MiB of disk for call records that wait for the syslog server.
              minimum: 1
              maximum: 100000
              x-default: 256
            timeout:
              type: string
              maxLength: 1024
              format: duration
              description: How long the server has to take a batch of messages.
              minLength: 1
              x-between:
                - 2 seconds
                - 10 minutes
              x-default: 30 seconds
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        call_trace:
          type: object
          description: The traces of recent and live calls.
          x-default: {}
          properties:
            enabled:
              type: boolean
              description: Trace each new call.
              x-default: true
            memory:
              type: integer
              description: MiB of memory for traces, half of it for failed calls alone. Changing it discards the traces in memory.
              minimum: 2
              maximum: 2048
              x-default: 96
            disk:
              type: integer
              description: MiB of disk for the traces of failed calls. 0 keeps none, and deletes those there.
              minimum: 0
              maximum: 16384
              x-default: 512
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        hep:
          type: object
          description: Copies every SIP message to Homer or another HEP server.
          x-default: {}
          properties:
            server:
              type: string
              maxLength: 1024
              format: host-port
              description: The HEP server, reached over UDP. The port is 9060 unless given. Empty sends nothing.
              x-default: ""
            capture_id:
              type: integer
              description: The number that the server knows this gateway by.
              minimum: 0
              maximum: 4294967295
              x-default: 2001
            password:
              type: string
              maxLength: 1024
              format: line
              description: The server's authentication key, if it has one.
              x-secret: kept
              x-sent-to:
                - hep.server
              x-default: ""
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties: false
    Profile:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: Name of this profile, which NAPs and routes name to say how a leg is treated.
          default: ""
        reason_cause_mapping:
          type: array
          maxItems: 1000
          description: Exceptions to what happens when an outgoing leg with this profile fails.
          default: []
          items:
            type: object
            properties:
              cause:
                type: string
                maxLength: 1024
                format: cause
                description: "The failure that this entry is for: a SIP status, a Q.850 number or a name such as user_busy."
                minLength: 1
                default: ""
              route_retry:
                type: string
                enum:
                  - default
                  - continue
                  - stop
                description: After this failure, continue tries the next route and stop does not. default keeps the usual rule.
                default: default
              send_as:
                type: string
                maxLength: 1024
                format: cause
                description: Cause that the caller gets instead. Empty passes it on.
                default: ""
              "***meta***":
                type: object
                additionalProperties: true
            additionalProperties: false
        media_mode:
          type: string
          enum:
            - direct
            - anchored
          description: direct lets audio go straight between the peers. anchored, on either leg, sends the call's audio through the gateway's media engine.
          default: direct
        transcode_to:
          type: array
          maxItems: 16
          description: Codecs to add to offers to an anchored leg. The embedded engine has PCMA and PCMU.
          default: []
          items:
            type: string
            format: token
            minLength: 1
            maxLength: 1024
        srtp:
          type: string
          enum:
            - off
            - optional
            - required
          description: "SRTP with keys in SDP on an anchored leg: refused, taken if offered, or demanded. Needs rtpengine."
          default: off
        dtmf_method:
          type: string
          enum:
            - auto
            - rfc4733
            - info
            - inband
          description: How an anchored leg takes and sends key presses (DTMF). With auto on both legs, they cross as they come.
          default: auto
        coders:
          type: array
          maxItems: 16
          description: Settings of single codecs on an anchored leg.
          default: []
          items:
            type: object
            properties:
              codec:
                type: string
                maxLength: 1024
                format: token
                description: The codec's name in SDP, such as PCMA or telephone-event.
                minLength: 1
                default: ""
              packet_time:
                type: string
                maxLength: 1024
                format: duration
                description: Audio in each packet (ptime). The gateway asks the peer for it, and sends it unless the peer asks for another. 0 milliseconds leaves it to the peers.
                minLength: 1
                x-between:
                  - 0 milliseconds
                  - 120 milliseconds
                default: 0 milliseconds
              payload_type:
                type: integer
                description: The codec's RTP payload type in our offers, from 96 to 127. 0 keeps the other leg's.
                minimum: 0
                maximum: 127
                default: 0
              "***meta***":
                type: object
                additionalProperties: true
            additionalProperties: false
        fax_mode:
          type: string
          enum:
            - relay
            - g711
          description: relay passes T.38 on. g711 refuses it on an anchored leg, so that fax stays in the audio.
          default: relay
        codecs:
          type: array
          maxItems: 1000
          description: Audio codecs by their SDP names, such as PCMA, best first. Empty leaves offers alone.
          default: []
          items:
            type: string
            format: token
            minLength: 1
            maxLength: 1024
        codec_policy:
          type: string
          enum:
            - both
            - restrict
            - prefer
          description: "What codecs does to an offer: restrict removes those not listed, prefer puts the listed ones first, and both does both."
          default: both
        session_timer:
          type: object
          description: Session timers (RFC 4028), which end calls whose far end has vanished.
          default: {}
          properties:
            enabled:
              type: boolean
              description: Ask for a timer on every leg. One that the far end asks for is always honoured.
              default: false
            interval:
              type: string
              maxLength: 1024
              format: duration
              description: The call ends this long after its last refresh.
              minLength: 1
              x-between:
                - 90 seconds
                - 1 day
              default: 30 minutes
            minimum:
              type: string
              maxLength: 1024
              format: duration
              description: A peer that asks for a shorter interval than this is refused with 422.
              minLength: 1
              x-between:
                - 90 seconds
                - 1 day
              default: 90 seconds
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        prack:
          type: string
          enum:
            - supported
            - required
            - off
          description: "Reliable provisional responses (100rel and PRACK, RFC 3262): used if the peer has them, demanded of it, or never used."
          default: supported
        no_answer_timeout:
          type: string
          maxLength: 1024
          format: duration
          description: How long a leg may ring before the gateway gives it up.
          minLength: 1
          x-between:
            - 1 second
            - 1 hour
          default: 3 minutes
        maximum_call_duration:
          type: string
          maxLength: 1024
          format: duration
          description: An answered call ends after this long. 0 seconds is never.
          minLength: 1
          x-between:
            - 0 seconds
            - 20 days
          default: 12 hours
        redirect_mode:
          type: string
          enum:
            - follow
            - relay
            - refuse
          description: "On a 3xx: route its contacts, pass their numbers to the caller, or try the next route."
          default: follow
        forking:
          type: string
          enum:
            - off
            - parallel
          description: "How a user's registered phones are called by legs with this profile: in turn from the newest (off), or all at once."
          default: off
        transfer_mode:
          type: string
          enum:
            - relay
            - local
            - refuse
          description: "On a REFER: pass it to the other party, route the transfer here, or answer 403."
          default: relay
        forward_custom_headers:
          type: boolean
          description: Give unknown headers from this leg to routing as sip_header, and so to the other leg.
          default: false
        headers:
          type: object
          description: Headers that are sent to a leg with this profile. The more precise of two names wins.
          default: {}
          properties:
            pass:
              type: array
              maxItems: 100
              description: Further headers to copy from the other leg, such as Alert-Info or X-*.
              default: []
              items:
                type: string
                format: name-pattern
                minLength: 1
                maxLength: 1024
            strip:
              type: array
              maxItems: 100
              description: Headers never to send, such as Identity or P-*.
              default: []
              items:
                type: string
                format: name-pattern
                minLength: 1
                maxLength: 1024
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        body_parts:
          type: object
          description: Bodies that are sent to a leg with this profile. The more precise of two types wins.
          default: {}
          properties:
            pass:
              type: array
              maxItems: 100
              description: Media types to send even if strip names them, such as application/pidf+xml.
              default: []
              items:
                type: string
                format: type-pattern
                minLength: 1
                maxLength: 1024
            strip:
              type: array
              maxItems: 100
              description: Media types never to send, such as application/isup. * is all but SDP, digits and transfer reports.
              default: []
              items:
                type: string
                format: type-pattern
                minLength: 1
                maxLength: 1024
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        diversion_header:
          type: string
          enum:
            - Diversion
            - History-Info
          description: Where this leg tells, and is told, who forwarded a call (RFC 7544).
          default: Diversion
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties: false
    PartialProfile:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: Name of this profile, which NAPs and routes name to say how a leg is treated.
          x-default: ""
        reason_cause_mapping:
          type: array
          maxItems: 1000
          description: Exceptions to what happens when an outgoing leg with this profile fails.
          x-default: []
          items:
            type: object
            properties:
              cause:
                type: string
                maxLength: 1024
                format: cause
                description: "The failure that this entry is for: a SIP status, a Q.850 number or a name such as user_busy."
                minLength: 1
                x-default: ""
              route_retry:
                type: string
                enum:
                  - default
                  - continue
                  - stop
                description: After this failure, continue tries the next route and stop does not. default keeps the usual rule.
                x-default: default
              send_as:
                type: string
                maxLength: 1024
                format: cause
                description: Cause that the caller gets instead. Empty passes it on.
                x-default: ""
              "***meta***":
                type: object
                additionalProperties: true
            additionalProperties: false
        media_mode:
          type: string
          enum:
            - direct
            - anchored
          description: direct lets audio go straight between the peers. anchored, on either leg, sends the call's audio through the gateway's media engine.
          x-default: direct
        transcode_to:
          type: array
          maxItems: 16
          description: Codecs to add to offers to an anchored leg. The embedded engine has PCMA and PCMU.
          x-default: []
          items:
            type: string
            format: token
            minLength: 1
            maxLength: 1024
        srtp:
          type: string
          enum:
            - off
            - optional
            - required
          description: "SRTP with keys in SDP on an anchored leg: refused, taken if offered, or demanded. Needs rtpengine."
          x-default: off
        dtmf_method:
          type: string
          enum:
            - auto
            - rfc4733
            - info
            - inband
          description: How an anchored leg takes and sends key presses (DTMF). With auto on both legs, they cross as they come.
          x-default: auto
        coders:
          type: array
          maxItems: 16
          description: Settings of single codecs on an anchored leg.
          x-default: []
          items:
            type: object
            properties:
              codec:
                type: string
                maxLength: 1024
                format: token
                description: The codec's name in SDP, such as PCMA or telephone-event.
                minLength: 1
                x-default: ""
              packet_time:
                type: string
                maxLength: 1024
                format: duration
                description: Audio in each packet (ptime). The gateway asks the peer for it, and sends it unless the peer asks for another. 0 milliseconds leaves it to the peers.
                minLength: 1
                x-between:
                  - 0 milliseconds
                  - 120 milliseconds
                x-default: 0 milliseconds
              payload_type:
                type: integer
                description: The codec's RTP payload type in our offers, from 96 to 127. 0 keeps the other leg's.
                minimum: 0
                maximum: 127
                x-default: 0
              "***meta***":
                type: object
                additionalProperties: true
            additionalProperties: false
        fax_mode:
          type: string
          enum:
            - relay
            - g711
          description: relay passes T.38 on. g711 refuses it on an anchored leg, so that fax stays in the audio.
          x-default: relay
        codecs:
          type: array
          maxItems: 1000
          description: Audio codecs by their SDP names, such as PCMA, best first. Empty leaves offers alone.
          x-default: []
          items:
            type: string
            format: token
            minLength: 1
            maxLength: 1024
        codec_policy:
          type: string
          enum:
            - both
            - restrict
            - prefer
          description: "What codecs does to an offer: restrict removes those not listed, prefer puts the listed ones first, and both does both."
          x-default: both
        session_timer:
          type: object
          description: Session timers (RFC 4028), which end calls whose far end has vanished.
          x-default: {}
          properties:
            enabled:
              type: boolean
              description: Ask for a timer on every leg. One that the far end asks for is always honoured.
              x-default: false
            interval:
              type: string
              maxLength: 1024
              format: duration
              description: The call ends this long after its last refresh.
              minLength: 1
              x-between:
                - 90 seconds
                - 1 day
              x-default: 30 minutes
            minimum:
              type: string
              maxLength: 1024
              format: duration
              description: A peer that asks for a shorter interval than this is refused with 422.
              minLength: 1
              x-between:
                - 90 seconds
                - 1 day
              x-default: 90 seconds
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        prack:
          type: string
          enum:
            - supported
            - required
            - off
          description: "Reliable provisional responses (100rel and PRACK, RFC 3262): used if the peer has them, demanded of it, or never used."
          x-default: supported
        no_answer_timeout:
          type: string
          maxLength: 1024
          format: duration
          description: How long a leg may ring before the gateway gives it up.
          minLength: 1
          x-between:
            - 1 second
            - 1 hour
          x-default: 3 minutes
        maximum_call_duration:
          type: string
          maxLength: 1024
          format: duration
          description: An answered call ends after this long. 0 seconds is never.
          minLength: 1
          x-between:
            - 0 seconds
            - 20 days
          x-default: 12 hours
        redirect_mode:
          type: string
          enum:
            - follow
            - relay
            - refuse
          description: "On a 3xx: route its contacts, pass their numbers to the caller, or try the next route."
          x-default: follow
        forking:
          type: string
          enum:
            - off
            - parallel
          description: "How a user's registered phones are called by legs with this profile: in turn from the newest (off), or all at once."
          x-default: off
        transfer_mode:
          type: string
          enum:
            - relay
            - local
            - refuse
          description: "On a REFER: pass it to the other party, route the transfer here, or answer 403."
          x-default: relay
        forward_custom_headers:
          type: boolean
          description: Give unknown headers from this leg to routing as sip_header, and so to the other leg.
          x-default: false
        headers:
          type: object
          description: Headers that are sent to a leg with this profile. The more precise of two names wins.
          x-default: {}
          properties:
            pass:
              type: array
              maxItems: 100
              description: Further headers to copy from the other leg, such as Alert-Info or X-*.
              x-default: []
              items:
                type: string
                format: name-pattern
                minLength: 1
                maxLength: 1024
            strip:
              type: array
              maxItems: 100
              description: Headers never to send, such as Identity or P-*.
              x-default: []
              items:
                type: string
                format: name-pattern
                minLength: 1
                maxLength: 1024
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        body_parts:
          type: object
          description: Bodies that are sent to a leg with this profile. The more precise of two types wins.
          x-default: {}
          properties:
            pass:
              type: array
              maxItems: 100
              description: Media types to send even if strip names them, such as application/pidf+xml.
              x-default: []
              items:
                type: string
                format: type-pattern
                minLength: 1
                maxLength: 1024
            strip:
              type: array
              maxItems: 100
              description: Media types never to send, such as application/isup. * is all but SDP, digits and transfer reports.
              x-default: []
              items:
                type: string
                format: type-pattern
                minLength: 1
                maxLength: 1024
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        diversion_header:
          type: string
          enum:
            - Diversion
            - History-Info
          description: Where this leg tells, and is told, who forwarded a call (RFC 7544).
          x-default: Diversion
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties: false
    SIPStack:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: "Name of this SIP stack: a set of listeners with common limits."
          default: ""
        maximum_message_size:
          type: integer
          description: Most bytes in a SIP message. A longer request gets 513, and closes its connection.
          minimum: 1024
          maximum: 65535
          default: 32768
        maximum_connections:
          type: integer
          description: Most TCP or TLS connections that each listener accepts.
          minimum: 1
          maximum: 1000000
          default: 10000
        maximum_connections_per_address:
          type: integer
          description: Most TCP or TLS connections that each listener accepts from one address.
          minimum: 1
          maximum: 1000000
          default: 256
        message_timeout:
          type: string
          maxLength: 1024
          format: duration
          description: A connection is closed if a handshake, its first request from a NAP or the rest of any message takes longer.
          minLength: 1
          x-between:
            - 100 milliseconds
            - 5 minutes
          default: 10 seconds
        "***meta***":
          type: object
          additionalProperties: true
        sip_transport_servers:
          type: object
          properties:
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties:
            $ref: "#/components/schemas/PartialTransportServer"
      additionalProperties: false
    PartialSIPStack:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: "Name of this SIP stack: a set of listeners with common limits."
          x-default: ""
        maximum_message_size:
          type: integer
          description: Most bytes in a SIP message. A longer request gets 513, and closes its connection.
          minimum: 1024
          maximum: 65535
          x-default: 32768
        maximum_connections:
          type: integer
          description: Most TCP or TLS connections that each listener accepts.
          minimum: 1
          maximum: 1000000
          x-default: 10000
        maximum_connections_per_address:
          type: integer
          description: Most TCP or TLS connections that each listener accepts from one address.
          minimum: 1
          maximum: 1000000
          x-default: 256
        message_timeout:
          type: string
          maxLength: 1024
          format: duration
          description: A connection is closed if a handshake, its first request from a NAP or the rest of any message takes longer.
          minLength: 1
          x-between:
            - 100 milliseconds
            - 5 minutes
          x-default: 10 seconds
        "***meta***":
          type: object
          additionalProperties: true
        sip_transport_servers:
          type: object
          properties:
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties:
            $ref: "#/components/schemas/PartialTransportServer"
      additionalProperties: false
    TransportServer:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: Name of this listener.
          default: ""
        address:
          type: string
          maxLength: 1024
          format: address
          description: "Local IPv4 or IPv6 address to take SIP on. 0.0.0.0 and :: need an advertised_address."
          minLength: 1
          default: 127.0.0.1
        port:
          type: integer
          description: Local port to take SIP on.
          minimum: 1
          maximum: 65535
          default: 5060
        transport:
          type: string
          enum:
            - UDP
            - TCP
            - TLS
          description: Transport protocol of this listener.
          default: UDP
        advertised_address:
          type: string
          maxLength: 1024
          format: host-port
          description: Host or host:port to put in Via and Contact, if peers reach this listener through NAT.
          default: ""
        tls_profile:
          type: string
          maxLength: 1024
          format: line
          description: "For TLS: the certificates of connections in both directions."
          x-refers-to: tls_profiles
          default: ""
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties: false
    PartialTransportServer:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: Name of this listener.
          x-default: ""
        address:
          type: string
          maxLength: 1024
          format: address
          description: "Local IPv4 or IPv6 address to take SIP on. 0.0.0.0 and :: need an advertised_address."
          minLength: 1
          x-default: 127.0.0.1
        port:
          type: integer
          description: Local port to take SIP on.
          minimum: 1
          maximum: 65535
          x-default: 5060
        transport:
          type: string
          enum:
            - UDP
            - TCP
            - TLS
          description: Transport protocol of this listener.
          x-default: UDP
        advertised_address:
          type: string
          maxLength: 1024
          format: host-port
          description: Host or host:port to put in Via and Contact, if peers reach this listener through NAT.
          x-default: ""
        tls_profile:
          type: string
          maxLength: 1024
          format: line
          description: "For TLS: the certificates of connections in both directions."
          x-refers-to: tls_profiles
          x-default: ""
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties: false
    PortRange:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: Name of this range of ports for anchored audio.
          default: ""
        address:
          type: string
          maxLength: 1024
          format: address
          description: Local address that audio ports are opened on. Empty takes that of the leg's SIP listener.
          default: ""
        advertised_address:
          type: string
          maxLength: 1024
          format: address
          description: Address to put in SDP, if peers reach these ports through NAT.
          default: ""
        min_port:
          type: integer
          description: First UDP port of the range. Each leg takes an even port and the next.
          minimum: 1024
          maximum: 65534
          default: 20000
        max_port:
          type: integer
          description: Last UDP port of the range.
          minimum: 1025
          maximum: 65535
          default: 29999
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties: false
    PartialPortRange:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: Name of this range of ports for anchored audio.
          x-default: ""
        address:
          type: string
          maxLength: 1024
          format: address
          description: Local address that audio ports are opened on. Empty takes that of the leg's SIP listener.
          x-default: ""
        advertised_address:
          type: string
          maxLength: 1024
          format: address
          description: Address to put in SDP, if peers reach these ports through NAT.
          x-default: ""
        min_port:
          type: integer
          description: First UDP port of the range. Each leg takes an even port and the next.
          minimum: 1024
          maximum: 65534
          x-default: 20000
        max_port:
          type: integer
          description: Last UDP port of the range.
          minimum: 1025
          maximum: 65535
          x-default: 29999
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties: false
    Certificate:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: Name of this certificate.
          default: ""
        certificate:
          type: string
          maxLength: 65536
          description: The certificate in PEM, followed by any intermediate ones.
          x-public-pem: true
          default: ""
        private_key:
          type: string
          maxLength: 65536
          description: Its unencrypted key in PEM. Leave empty for a certificate that you only trust.
          x-secret: kept
          x-sent-to: []
          default: ""
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties: false
    PartialCertificate:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: Name of this certificate.
          x-default: ""
        certificate:
          type: string
          maxLength: 65536
          description: The certificate in PEM, followed by any intermediate ones.
          x-public-pem: true
          x-default: ""
        private_key:
          type: string
          maxLength: 65536
          description: Its unencrypted key in PEM. Leave empty for a certificate that you only trust.
          x-secret: kept
          x-sent-to: []
          x-default: ""
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties: false
    TLSProfile:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: Name of this TLS profile.
          default: ""
        certificate:
          type: string
          maxLength: 1024
          format: line
          description: Certificate, with its key, that this gateway presents.
          x-refers-to: certificates
          default: ""
        trusted_certificates:
          type: array
          maxItems: 1000
          description: Certificate authorities to trust. Empty trusts the public ones.
          default: []
          items:
            type: string
            format: name
            minLength: 1
            x-refers-to: certificates
        verify_server:
          type: boolean
          description: On connections that we open, require a trusted certificate that names the NAP's host.
          default: true
        require_client_certificate:
          type: boolean
          description: On connections that we accept, require a trusted certificate (mutual TLS).
          default: false
        minimum_version:
          type: string
          enum:
            - TLSv1.2
            - TLSv1.3
          description: Oldest version of TLS that is allowed.
          default: TLSv1.2
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties: false
    PartialTLSProfile:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: Name of this TLS profile.
          x-default: ""
        certificate:
          type: string
          maxLength: 1024
          format: line
          description: Certificate, with its key, that this gateway presents.
          x-refers-to: certificates
          x-default: ""
        trusted_certificates:
          type: array
          maxItems: 1000
          description: Certificate authorities to trust. Empty trusts the public ones.
          x-default: []
          items:
            type: string
            format: name
            minLength: 1
            x-refers-to: certificates
        verify_server:
          type: boolean
          description: On connections that we open, require a trusted certificate that names the NAP's host.
          x-default: true
        require_client_certificate:
          type: boolean
          description: On connections that we accept, require a trusted certificate (mutual TLS).
          x-default: false
        minimum_version:
          type: string
          enum:
            - TLSv1.2
            - TLSv1.3
          description: Oldest version of TLS that is allowed.
          x-default: TLSv1.2
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties: false
    HeaderRuleSet:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: Name of this set of rules, which NAPs name in incoming_header_rules and outgoing_header_rules.
          default: ""
        rules:
          type: array
          maxItems: 100
          description: Rules, in order. Each sees what those before it did.
          default: []
          items:
            type: object
            properties:
              message:
                type: string
                maxLength: 1024
                format: line
                description: "The messages that the rule is for: any, reinvite or a method, which may be narrowed as in invite.request, invite.response or invite.response.4xx."
                default: any
              when:
                type: array
                maxItems: 16
                description: Conditions that the message must meet. With none, the rule always applies.
                default: []
                items:
                  type: object
                  properties:
                    subject:
                      type: string
                      maxLength: 1024
                      format: line
                      description: What to test, such as header.from.user, request_uri.host, status, sdp.address or var.NAME.
                      minLength: 1
                      default: ""
                    is:
                      type: string
                      enum:
                        - equal
                        - not_equal
                        - present
                        - absent
                        - containing
                        - not_containing
                        - matching
                        - longer_than
                        - shorter_than
                        - greater_than
                        - less_than
                      description: How subject is compared with value. The groups that a regex captures become ${1} to ${9} in values.
                      default: equal
                    value:
                      type: string
                      maxLength: 1024
                      format: line
                      description: What to compare with; for matching, a /regex/.
                      default: ""
                    "***meta***":
                      type: object
                      additionalProperties: true
                  additionalProperties: false
              needs:
                type: string
                enum:
                  - all
                  - any
                description: How many of the conditions must hold.
                default: all
              actions:
                type: array
                maxItems: 16
                description: The changes to make to the message, in order.
                default: []
                items:
                  type: object
                  properties:
                    action:
                      type: string
                      enum:
                        - set
                        - add
                        - remove
                        - add_prefix
                        - add_suffix
                        - remove_prefix
                        - remove_suffix
                      description: What to do to subject. add gives the message one more header of that name.
                      default: set
                    subject:
                      type: string
                      maxLength: 1024
                      format: line
                      description: What to change, such as header.from.user, request_uri.host, status, sdp.address or var.NAME. With remove, header.x-* names every header that starts so.
                      minLength: 1
                      default: ""
                    value:
                      type: string
                      maxLength: 1024
                      format: line
                      description: The text to set, add or remove. In it, a subject such as ${header.to.host} stands for that part of the message.
                      default: ""
                    "***meta***":
                      type: object
                      additionalProperties: true
                  additionalProperties: false
              "***meta***":
                type: object
                additionalProperties: true
            additionalProperties: false
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties: false
    PartialHeaderRuleSet:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: Name of this set of rules, which NAPs name in incoming_header_rules and outgoing_header_rules.
          x-default: ""
        rules:
          type: array
          maxItems: 100
          description: Rules, in order. Each sees what those before it did.
          x-default: []
          items:
            type: object
            properties:
              message:
                type: string
                maxLength: 1024
                format: line
                description: "The messages that the rule is for: any, reinvite or a method, which may be narrowed as in invite.request, invite.response or invite.response.4xx."
                x-default: any
              when:
                type: array
                maxItems: 16
                description: Conditions that the message must meet. With none, the rule always applies.
                x-default: []
                items:
                  type: object
                  properties:
                    subject:
                      type: string
                      maxLength: 1024
                      format: line
                      description: What to test, such as header.from.user, request_uri.host, status, sdp.address or var.NAME.
                      minLength: 1
                      x-default: ""
                    is:
                      type: string
                      enum:
                        - equal
                        - not_equal
                        - present
                        - absent
                        - containing
                        - not_containing
                        - matching
                        - longer_than
                        - shorter_than
                        - greater_than
                        - less_than
                      description: How subject is compared with value. The groups that a regex captures become ${1} to ${9} in values.
                      x-default: equal
                    value:
                      type: string
                      maxLength: 1024
                      format: line
                      description: What to compare with; for matching, a /regex/.
                      x-default: ""
                    "***meta***":
                      type: object
                      additionalProperties: true
                  additionalProperties: false
              needs:
                type: string
                enum:
                  - all
                  - any
                description: How many of the conditions must hold.
                x-default: all
              actions:
                type: array
                maxItems: 16
                description: The changes to make to the message, in order.
                x-default: []
                items:
                  type: object
                  properties:
                    action:
                      type: string
                      enum:
                        - set
                        - add
                        - remove
                        - add_prefix
                        - add_suffix
                        - remove_prefix
                        - remove_suffix
                      description: What to do to subject. add gives the message one more header of that name.
                      x-default: set
                    subject:
                      type: string
                      maxLength: 1024
                      format: line
                      description: What to change, such as header.from.user, request_uri.host, status, sdp.address or var.NAME. With remove, header.x-* names every header that starts so.
                      minLength: 1
                      x-default: ""
                    value:
                      type: string
                      maxLength: 1024
                      format: line
                      description: The text to set, add or remove. In it, a subject such as ${header.to.host} stands for that part of the message.
                      x-default: ""
                    "***meta***":
                      type: object
                      additionalProperties: true
                  additionalProperties: false
              "***meta***":
                type: object
                additionalProperties: true
            additionalProperties: false
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties: false
    NAP:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: "Name of this NAP (network access point): one trunk to a carrier, PBX or group of phones."
          default: ""
        enabled:
          type: boolean
          description: Clear to neither take calls from this NAP nor send any to it.
          default: true
        signaling_type:
          type: string
          enum:
            - SIP
            - ISDN
            - SS7
            - CAS
            - RTP
          description: Protocol of this NAP. The runtime ignores all but SIP.
          default: SIP
        default_profile:
          type: string
          maxLength: 1024
          format: line
          description: Profile of legs whose route names none.
          x-refers-to: profiles
          minLength: 1
          default: default
        sip_transport_servers:
          type: array
          maxItems: 1000
          description: Listeners that it uses. Empty is all.
          default: []
          items:
            type: string
            format: name
            minLength: 1
            x-refers-to: sip_stacks/*/sip_transport_servers
        port_ranges:
          type: array
          maxItems: 1000
          description: Ports for its anchored audio. Empty is all.
          default: []
          items:
            type: string
            format: name
            minLength: 1
            x-refers-to: host_port_ranges
        incoming_number_rules:
          type: string
          maxLength: 1024
          format: line
          description: Rewrite the numbers of calls from this NAP, before routing.
          x-refers-to: number_rules
          default: ""
        outgoing_number_rules:
          type: string
          maxLength: 1024
          format: line
          description: Rewrite the numbers of calls to this NAP, after the route's remap.
          x-refers-to: number_rules
          default: ""
        rtpengine_interface:
          type: string
          maxLength: 64
          format: line
          description: Name of rtpengine's interface that faces this NAP. Empty takes the one with the listener's address, or the first.
          default: ""
        rates:
          type: object
          description: The rate decks of this NAP.
          default: {}
          properties:
            cost:
              type: string
              maxLength: 1024
              format: line
              description: What calls to this NAP cost us.
              x-refers-to: file_dbs/*/rate_decks
              default: ""
            price:
              type: string
              maxLength: 1024
              format: line
              description: What we charge for calls from this NAP.
              x-refers-to: file_dbs/*/rate_decks
              default: ""
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        quality:
          type: object
          description: When the audio of recent calls to this NAP counts as poor. The filter quality_routing then tries it last.
          default: {}
          properties:
            maximum_loss_percent:
              type: number
              minimum: 0
              maximum: 99
              description: "Poor above this mean packet loss: 2.5 is 2.5%. 0 is no threshold."
              default: 0
            maximum_round_trip:
              type: string
              maxLength: 1024
              format: duration
              description: Poor above this mean round-trip delay, which RTCP measures. 0 milliseconds is no threshold.
              minLength: 1
              x-between:
                - 0 milliseconds
                - 10 seconds
              default: 0 milliseconds
            minimum_mos:
              type: number
              minimum: 0
              maximum: 4.3
              description: Poor below this mean opinion score, such as 3.6. 0 is no threshold.
              default: 0
            window:
              type: string
              maxLength: 1024
              format: duration
              description: The means are over the calls that ended this recently, and over the last 100 at most.
              minLength: 1
              x-between:
                - 10 seconds
                - 1 day
              default: 15 minutes
            minimum_calls:
              type: integer
              description: A mean over fewer calls than this is not judged.
              minimum: 1
              maximum: 100
              default: 3
            hysteresis_percent:
              type: integer
              description: How far inside its threshold a poor figure must come to be good again.
              minimum: 0
              maximum: 90
              default: 20
            retry_after:
              type: string
              maxLength: 1024
              format: duration
              description: A poor NAP gets its place back, and is judged afresh, after this long without a poor call.
              minLength: 1
              x-between:
                - 1 second
                - 1 day
              default: 5 minutes
            test_call:
              type: object
              description: Real calls that the gateway places to this NAP on a schedule, to measure it.
              default: {}
              properties:
                called:
                  type: string
                  maxLength: 128
                  format: line
                  description: Number to call, as the NAP is to get it. Empty places no test calls.
                  default: ""
                calling:
                  type: string
                  maxLength: 128
                  format: line
                  description: Calling number of the test calls.
                  default: ""
                interval:
                  type: string
                  maxLength: 1024
                  format: duration
                  description: Time from the end of one test call to the next.
                  minLength: 1
                  x-between:
                    - 1 second
                    - 7 days
                  default: 3 minutes
                duration:
                  type: string
                  maxLength: 1024
                  format: duration
                  description: How long a tone plays once the call is answered.
                  minLength: 1
                  x-between:
                    - 2 seconds
                    - 1 minute
                  default: 15 seconds
                timeout:
                  type: string
                  maxLength: 1024
                  format: duration
                  description: How long to wait for an answer.
                  minLength: 1
                  x-between:
                    - 100 milliseconds
                    - 2 minutes
                  default: 30 seconds
                expect_audio:
                  type: boolean
                  description: An answered test call that gets no audio fails, and counts as 100% loss.
                  default: true
                failures_to_alarm:
                  type: integer
                  description: Failed test calls in a row that raise the alarm test_call_failing.
                  minimum: 1
                  maximum: 100
                  default: 2
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties: false
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        sip_cfg:
          type: object
          description: How this NAP is reached and recognized over SIP.
          default: {}
          properties:
            sip_use_proxy:
              type: boolean
              description: Clear for a NAP with no address of its own, such as one that phones register through.
              default: true
            proxy_address:
              type: string
              maxLength: 1024
              format: host
              description: Address or host name of the far end.
              default: ""
            proxy_port:
              type: integer
              description: Port of the far end. 0 looks a host name up by NAPTR and SRV.
              minimum: 0
              maximum: 65535
              default: 5060
            proxy_port_type:
              type: string
              enum:
                - UDP
                - TCP
                - TLS
              description: Transport of calls to this NAP. With TLS, calls from it must use TLS too.
              default: UDP
            domain:
              type: string
              maxLength: 1024
              format: host
              description: "SIP domain of the far end: the host in our Request-URI, To, From and asserted identity."
              default: ""
            outbound_proxy:
              type: string
              maxLength: 1024
              format: host-port
              description: Proxy that calls, polls and registrations are sent through, as host or host:port.
              default: ""
            user_phone:
              type: boolean
              description: Mark the telephone numbers in calls to this NAP with user=phone.
              default: false
            trunk_group:
              type: object
              description: Trunk group labels (RFC 4904). They also tell apart NAPs at one address.
              default: {}
              properties:
                local:
                  type: string
                  maxLength: 1024
                  format: token
                  description: "Our label: in the Contact of calls to this NAP, and the Request-URI of calls from it."
                  default: ""
                remote:
                  type: string
                  maxLength: 1024
                  format: token
                  description: "Its label: in the Request-URI of calls to this NAP, and the Contact of calls from it."
                  default: ""
                context:
                  type: string
                  maxLength: 1024
                  format: token
                  description: "The trunk-context of both: a domain, or a prefix such as +1-630."
                  default: ""
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties: false
            alternate_proxies:
              type: array
              maxItems: 16
              description: Further addresses of the far end, or of outbound_proxy if that is set, as host or host:port.
              default: []
              items:
                type: string
                format: host-port
                minLength: 1
                maxLength: 1024
            proxy_selection:
              type: string
              enum:
                - ordered
                - round_robin
              description: "Which address a call tries first: the first that is up, or each in turn."
              default: ordered
            proxy_failover_timeout:
              type: string
              maxLength: 1024
              format: duration
              description: How long a silent address gets before the next is tried.
              minLength: 1
              x-between:
                - 100 milliseconds
                - 32 seconds
              default: 2 seconds
            poll_remote_proxy:
              type: boolean
              description: Send OPTIONS, and route no calls here while they go unanswered.
              default: true
            proxy_polling_interval:
              type: string
              maxLength: 1024
              format: duration
              description: Time between polls. It is at most 5 seconds after a failed one, and while an address is down.
              minLength: 1
              x-between:
                - 100 milliseconds
                - 1 day
              default: 1 minute
            polls_to_fail:
              type: integer
              description: Failed polls in a row that take an address down.
              minimum: 1
              maximum: 100
              default: 1
            polls_to_recover:
              type: integer
              description: Good polls in a row that bring an address up again.
              minimum: 1
              maximum: 100
              default: 1
            available_statuses:
              type: array
              maxItems: 500
              description: Answers to a poll that count as up, besides 2xx. Empty leaves it to map_any_response_to_available_status.
              default: []
              items:
                type: integer
                minimum: 200
                maximum: 699
            nap_sip_acls:
              type: array
              maxItems: 1000
              description: Addresses and CIDR ranges that calls from this NAP may also come from.
              default: []
              items:
                type: string
                format: cidr
                minLength: 1
                maxLength: 1024
            accept_only_authorized_users:
              type: boolean
              description: Challenge callers that are not registered for authentication_parameters.
              default: false
            incoming_header_rules:
              type: string
              maxLength: 1024
              format: line
              description: Rules for messages from this NAP.
              x-refers-to: sip_header_manipulation_cfgs
              default: ""
            outgoing_header_rules:
              type: string
              maxLength: 1024
              format: line
              description: Rules for messages to this NAP.
              x-refers-to: sip_header_manipulation_cfgs
              default: ""
            filtering_parameters:
              type: object
              description: Which requests belong to this NAP.
              default: {}
              properties:
                filter_by_local_port:
                  type: boolean
                  description: Only those that arrive on one of its sip_transport_servers.
                  default: true
                filter_by_proxy_address:
                  type: boolean
                  description: Only those from its addresses or nap_sip_acls.
                  default: true
                filter_by_proxy_port:
                  type: boolean
                  description: Over UDP, only those from its port.
                  default: true
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties: false
            registration_parameters:
              type: object
              description: Registration of this gateway with the far end.
              default: {}
              properties:
                register_to_proxy:
                  type: boolean
                  description: Keep address_to_register registered at the far end.
                  default: false
                address_to_register:
                  type: string
                  maxLength: 1024
                  format: sip-uri
                  description: Address of record, such as sip:trunk@carrier.example.
                  default: ""
                expires:
                  type: string
                  maxLength: 1024
                  format: duration
                  description: Lifetime to ask for. It is renewed halfway through what is granted.
                  minLength: 1
                  x-between:
                    - 1 second
                    - 7 days
                  default: 1 hour
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties: false
            authentication_parameters:
              type: object
              description: Digest credentials, for challenges in both directions.
              default: {}
              properties:
                user:
                  type: string
                  maxLength: 1024
                  format: line
                  description: User name.
                  default: ""
                password:
                  type: string
                  maxLength: 1024
                  format: line
                  description: Password.
                  x-secret: kept
                  x-sent-to:
                    - sip_cfg.sip_use_proxy
                    - sip_cfg.proxy_address
                    - sip_cfg.proxy_port
                    - sip_cfg.proxy_port_type
                    - sip_cfg.alternate_proxies
                    - sip_cfg.outbound_proxy
                    - sip_cfg.domain
                  default: ""
                realm:
                  type: string
                  maxLength: 1024
                  format: line
                  description: Answer only challenges for this realm, and name it in ours. Empty answers any.
                  default: ""
                ignore_realm:
                  type: boolean
                  description: Answer a challenge whatever its realm.
                  default: false
                reuse_challenge:
                  type: boolean
                  description: Answer the last challenge in each new request, which saves a round trip.
                  default: false
                algorithm:
                  type: string
                  enum:
                    - MD5
                    - SHA-256
                    - both
                  description: What our challenges offer. Some phones fail on a challenge that they do not know.
                  default: MD5
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties: false
            network_address_translation:
              type: object
              description: For a far end behind NAT.
              default: {}
              properties:
                remote_method_sip:
                  type: string
                  enum:
                    - None
                    - Source Address
                    - Automatic NAT traversal
                    - Force Use of Public IP/Port or FQDN
                  description: All but None send requests to where its packets come from, not to its Contact.
                  default: None
                remote_method_rtp:
                  type: string
                  enum:
                    - None
                    - Source Address
                    - Force Passive Mode
                    - Parse Direction Attribute
                  description: Source Address and Force Passive Mode send anchored audio to where its audio comes from. Parse Direction Attribute does so if its SDP has a=direction:active.
                  default: None
                local_method_sip:
                  type: string
                  maxLength: 1024
                  format: line
                  description: "Kept for vendor clients. The runtime ignores this: set the transport server's advertised_address."
                  x-inert: set the transport server's advertised_address
                  default: ""
                local_method_rtp:
                  type: string
                  maxLength: 1024
                  format: line
                  description: "Kept for vendor clients. The runtime ignores this: set the transport server's advertised_address."
                  x-inert: set the transport server's advertised_address
                  default: ""
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties: false
            advanced_parameters:
              type: object
              description: Settings that few NAPs need.
              default: {}
              properties:
                map_any_response_to_available_status:
                  type: boolean
                  description: Any answer to a poll counts as up. Clear to require 2xx.
                  default: true
                response_timeout:
                  type: string
                  maxLength: 1024
                  format: duration
                  description: How long a call or poll may go unanswered.
                  minLength: 1
                  x-between:
                    - 100 milliseconds
                    - 32 seconds
                  default: 12 seconds
                privacy_type:
                  type: string
                  enum:
                    - P-Asserted-Identity
                    - Remote-Party-Id
                    - Both
                    - None
                  description: Header that carries the asserted identity to this NAP. None is for untrusted peers, whose own are ignored too.
                  default: P-Asserted-Identity
                proxy_polling_max_forwards:
                  type: integer
                  description: Max-Forwards of polls.
                  minimum: 0
                  maximum: 70
                  default: 1
                183_triggers_call_progress:
                  type: boolean
                  description: Count even a 183 without SDP from this NAP as ringing, for route_retry_mode alerted.
                  default: false
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties: false
            sipi_parameters:
              type: object
              description: "SIP-I settings. The runtime ignores this: there is no ISUP stack."
              x-inert: there is no ISUP stack
              default: {}
              properties:
                enable:
                  type: boolean
                  description: Carry ISUP in SIP.
                  default: false
                isup_protocol_variant:
                  type: string
                  maxLength: 1024
                  format: line
                  description: ISUP variant.
                  default: ITU
                content_type:
                  type: string
                  maxLength: 1024
                  format: line
                  description: Version named in the ISUP body's type.
                  default: itu-t
                call_progress_method:
                  type: string
                  maxLength: 1024
                  format: line
                  description: Message that carries call progress.
                  default: 183 Call Progress
                append_f_to_outgoing_calls:
                  type: boolean
                  description: End called numbers with F.
                  default: false
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties: false
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        call_rate_limiting:
          type: object
          description: Over a limit, an incoming call gets 503 and an outgoing one takes its next route.
          default: {}
          properties:
            scope:
              type: string
              enum:
                - node
                - cluster
              description: In a cluster, whether the maximums hold on each node, or for all nodes together.
              default: node
            maximum_calls_per_second:
              type: integer
              description: New calls a second, both ways together. 0 is no limit.
              minimum: 0
              maximum: 1000000
              default: 0
            maximum_incoming_calls_per_second:
              type: integer
              description: New calls a second from this NAP. 0 is no limit.
              minimum: 0
              maximum: 1000000
              default: 0
            maximum_outgoing_calls_per_second:
              type: integer
              description: New calls a second to this NAP. 0 is no limit.
              minimum: 0
              maximum: 1000000
              default: 0
            maximum_call_burst:
              type: integer
              description: Calls that may come at once under a rate limit. 0 is one second's worth.
              minimum: 0
              maximum: 1000000
              default: 0
            maximum_simultaneous_total_calls:
              type: integer
              description: Calls at a time, both ways together. 0 is no limit.
              minimum: 0
              maximum: 1000000
              default: 0
            maximum_simultaneous_incoming_calls:
              type: integer
              description: Calls at a time from this NAP. 0 is no limit.
              minimum: 0
              maximum: 1000000
              default: 0
            maximum_simultaneous_outgoing_calls:
              type: integer
              description: Calls at a time to this NAP. 0 is no limit.
              minimum: 0
              maximum: 1000000
              default: 0
            processing_delay_low_threshold:
              type: string
              maxLength: 1024
              format: duration
              description: When the gateway lags by this much, it starts refusing a share of this NAP's calls.
              minLength: 1
              x-between:
                - 1 millisecond
                - 1 minute
              default: 3 seconds
            processing_delay_high_threshold:
              type: string
              maxLength: 1024
              format: duration
              description: When the gateway lags by this much, it refuses all of this NAP's calls.
              minLength: 1
              x-between:
                - 1 millisecond
                - 1 minute
              default: 6 seconds
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        messaging:
          type: object
          description: SUBSCRIBE, NOTIFY and MESSAGE requests that this NAP sends outside a call.
          default: {}
          properties:
            routes:
              type: array
              maxItems: 100
              description: Where these requests are sent. The routes that match are tried in order. A method without a route gets 405.
              default: []
              items:
                type: object
                properties:
                  method:
                    type: string
                    enum:
                      - SUBSCRIBE
                      - NOTIFY
                      - MESSAGE
                    description: The request that this route takes. A NOTIFY within a subscription needs no route.
                    default: SUBSCRIBE
                  event:
                    type: string
                    maxLength: 1024
                    format: token
                    description: Take only a SUBSCRIBE or NOTIFY of this event package, such as message-summary. Empty takes any.
                    default: ""
                  called:
                    type: string
                    maxLength: 1024
                    format: number-match
                    description: Take only requests for this user, written as a route's called number. Empty takes any.
                    default: ""
                  remapped_nap:
                    type: string
                    maxLength: 1024
                    format: line
                    description: NAP that receives the request, or "Registered or DNS users".
                    x-refers-to: naps
                    x-also:
                      - Registered or DNS users
                    minLength: 1
                    default: ""
                  remapped_called:
                    type: string
                    maxLength: 1024
                    format: number-remap
                    description: "Outgoing user: empty keeps it, text replaces it, /regex/replacement/ rewrites it."
                    default: ""
                  "***meta***":
                    type: object
                    additionalProperties: true
                additionalProperties: false
            maximum_subscriptions:
              type: integer
              description: Subscriptions that this NAP may hold at a time. More get 503.
              minimum: 1
              maximum: 1000000
              default: 10000
            maximum_subscriptions_per_user:
              type: integer
              description: Subscriptions that one user at one address of this NAP may hold at a time. More get 503.
              minimum: 1
              maximum: 10000
              default: 200
            maximum_subscription_duration:
              type: string
              maxLength: 1024
              format: duration
              description: A subscriber at this NAP is told to refresh within this long, whatever the notifier grants.
              minLength: 1
              x-between:
                - 1 minute
                - 7 days
              default: 1 hour
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        stir_shaken:
          type: object
          description: "STIR/SHAKEN: verifying calls from this NAP, and signing calls to it."
          default: {}
          properties:
            verify:
              type: boolean
              description: Verify the Identity headers of calls from this NAP.
              default: false
            refuse:
              type: string
              enum:
                - none
                - failed
                - failed_or_unsigned
              description: "With verify, which calls from this NAP are refused: none, those whose signature fails, or unsigned ones too. An emergency call never is."
              default: none
            attestation:
              type: string
              enum:
                - none
                - A
                - B
                - C
              description: Attestation level to sign with. On a NAP with a certificate, it is for calls to that NAP. On one without, it is for calls from that NAP, and takes precedence.
              default: none
            certificate:
              type: string
              maxLength: 1024
              format: line
              description: Certificate, with its P-256 key, that signs calls to this NAP.
              x-refers-to: certificates
              default: ""
            certificate_url:
              type: string
              maxLength: 1024
              format: url
              description: Public URL at which verifiers can fetch the signing certificate.
              default: ""
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        congestion_threshold:
          type: object
          description: When status reports call_congestion.
          default: {}
          properties:
            nb_calls_per_period:
              type: integer
              description: Calls refused by a limit, within one period.
              minimum: 1
              maximum: 1000000
              default: 1
            period_duration:
              type: string
              maxLength: 1024
              format: duration
              description: Length of the period.
              minLength: 1
              x-between:
                - 1 second
                - 1 day
              default: 1 minute
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties: false
    PartialNAP:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: "Name of this NAP (network access point): one trunk to a carrier, PBX or group of phones."
          x-default: ""
        enabled:
          type: boolean
          description: Clear to neither take calls from this NAP nor send any to it.
          x-default: true
        signaling_type:
          type: string
          enum:
            - SIP
            - ISDN
            - SS7
            - CAS
            - RTP
          description: Protocol of this NAP. The runtime ignores all but SIP.
          x-default: SIP
        default_profile:
          type: string
          maxLength: 1024
          format: line
          description: Profile of legs whose route names none.
          x-refers-to: profiles
          minLength: 1
          x-default: default
        sip_transport_servers:
          type: array
          maxItems: 1000
          description: Listeners that it uses. Empty is all.
          x-default: []
          items:
            type: string
            format: name
            minLength: 1
            x-refers-to: sip_stacks/*/sip_transport_servers
        port_ranges:
          type: array
          maxItems: 1000
          description: Ports for its anchored audio. Empty is all.
          x-default: []
          items:
            type: string
            format: name
            minLength: 1
            x-refers-to: host_port_ranges
        incoming_number_rules:
          type: string
          maxLength: 1024
          format: line
          description: Rewrite the numbers of calls from this NAP, before routing.
          x-refers-to: number_rules
          x-default: ""
        outgoing_number_rules:
          type: string
          maxLength: 1024
          format: line
          description: Rewrite the numbers of calls to this NAP, after the route's remap.
          x-refers-to: number_rules
          x-default: ""
        rtpengine_interface:
          type: string
          maxLength: 64
          format: line
          description: Name of rtpengine's interface that faces this NAP. Empty takes the one with the listener's address, or the first.
          x-default: ""
        rates:
          type: object
          description: The rate decks of this NAP.
          x-default: {}
          properties:
            cost:
              type: string
              maxLength: 1024
              format: line
              description: What calls to this NAP cost us.
              x-refers-to: file_dbs/*/rate_decks
              x-default: ""
            price:
              type: string
              maxLength: 1024
              format: line
              description: What we charge for calls from this NAP.
              x-refers-to: file_dbs/*/rate_decks
              x-default: ""
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        quality:
          type: object
          description: When the audio of recent calls to this NAP counts as poor. The filter quality_routing then tries it last.
          x-default: {}
          properties:
            maximum_loss_percent:
              type: number
              minimum: 0
              maximum: 99
              description: "Poor above this mean packet loss: 2.5 is 2.5%. 0 is no threshold."
              x-default: 0
            maximum_round_trip:
              type: string
              maxLength: 1024
              format: duration
              description: Poor above this mean round-trip delay, which RTCP measures. 0 milliseconds is no threshold.
              minLength: 1
              x-between:
                - 0 milliseconds
                - 10 seconds
              x-default: 0 milliseconds
            minimum_mos:
              type: number
              minimum: 0
              maximum: 4.3
              description: Poor below this mean opinion score, such as 3.6. 0 is no threshold.
              x-default: 0
            window:
              type: string
              maxLength: 1024
              format: duration
              description: The means are over the calls that ended this recently, and over the last 100 at most.
              minLength: 1
              x-between:
                - 10 seconds
                - 1 day
              x-default: 15 minutes
            minimum_calls:
              type: integer
              description: A mean over fewer calls than this is not judged.
              minimum: 1
              maximum: 100
              x-default: 3
            hysteresis_percent:
              type: integer
              description: How far inside its threshold a poor figure must come to be good again.
              minimum: 0
              maximum: 90
              x-default: 20
            retry_after:
              type: string
              maxLength: 1024
              format: duration
              description: A poor NAP gets its place back, and is judged afresh, after this long without a poor call.
              minLength: 1
              x-between:
                - 1 second
                - 1 day
              x-default: 5 minutes
            test_call:
              type: object
              description: Real calls that the gateway places to this NAP on a schedule, to measure it.
              x-default: {}
              properties:
                called:
                  type: string
                  maxLength: 128
                  format: line
                  description: Number to call, as the NAP is to get it. Empty places no test calls.
                  x-default: ""
                calling:
                  type: string
                  maxLength: 128
                  format: line
                  description: Calling number of the test calls.
                  x-default: ""
                interval:
                  type: string
                  maxLength: 1024
                  format: duration
                  description: Time from the end of one test call to the next.
                  minLength: 1
                  x-between:
                    - 1 second
                    - 7 days
                  x-default: 3 minutes
                duration:
                  type: string
                  maxLength: 1024
                  format: duration
                  description: How long a tone plays once the call is answered.
                  minLength: 1
                  x-between:
                    - 2 seconds
                    - 1 minute
                  x-default: 15 seconds
                timeout:
                  type: string
                  maxLength: 1024
                  format: duration
                  description: How long to wait for an answer.
                  minLength: 1
                  x-between:
                    - 100 milliseconds
                    - 2 minutes
                  x-default: 30 seconds
                expect_audio:
                  type: boolean
                  description: An answered test call that gets no audio fails, and counts as 100% loss.
                  x-default: true
                failures_to_alarm:
                  type: integer
                  description: Failed test calls in a row that raise the alarm test_call_failing.
                  minimum: 1
                  maximum: 100
                  x-default: 2
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties: false
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        sip_cfg:
          type: object
          description: How this NAP is reached and recognized over SIP.
          x-default: {}
          properties:
            sip_use_proxy:
              type: boolean
              description: Clear for a NAP with no address of its own, such as one that phones register through.
              x-default: true
            proxy_address:
              type: string
              maxLength: 1024
              format: host
              description: Address or host name of the far end.
              x-default: ""
            proxy_port:
              type: integer
              description: Port of the far end. 0 looks a host name up by NAPTR and SRV.
              minimum: 0
              maximum: 65535
              x-default: 5060
            proxy_port_type:
              type: string
              enum:
                - UDP
                - TCP
                - TLS
              description: Transport of calls to this NAP. With TLS, calls from it must use TLS too.
              x-default: UDP
            domain:
              type: string
              maxLength: 1024
              format: host
              description: "SIP domain of the far end: the host in our Request-URI, To, From and asserted identity."
              x-default: ""
            outbound_proxy:
              type: string
              maxLength: 1024
              format: host-port
              description: Proxy that calls, polls and registrations are sent through, as host or host:port.
              x-default: ""
            user_phone:
              type: boolean
              description: Mark the telephone numbers in calls to this NAP with user=phone.
              x-default: false
            trunk_group:
              type: object
              description: Trunk group labels (RFC 4904). They also tell apart NAPs at one address.
              x-default: {}
              properties:
                local:
                  type: string
                  maxLength: 1024
                  format: token
                  description: "Our label: in the Contact of calls to this NAP, and the Request-URI of calls from it."
                  x-default: ""
                remote:
                  type: string
                  maxLength: 1024
                  format: token
                  description: "Its label: in the Request-URI of calls to this NAP, and the Contact of calls from it."
                  x-default: ""
                context:
                  type: string
                  maxLength: 1024
                  format: token
                  description: "The trunk-context of both: a domain, or a prefix such as +1-630."
                  x-default: ""
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties: false
            alternate_proxies:
              type: array
              maxItems: 16
              description: Further addresses of the far end, or of outbound_proxy if that is set, as host or host:port.
              x-default: []
              items:
                type: string
                format: host-port
                minLength: 1
                maxLength: 1024
            proxy_selection:
              type: string
              enum:
                - ordered
                - round_robin
              description: "Which address a call tries first: the first that is up, or each in turn."
              x-default: ordered
            proxy_failover_timeout:
              type: string
              maxLength: 1024
              format: duration
              description: How long a silent address gets before the next is tried.
              minLength: 1
              x-between:
                - 100 milliseconds
                - 32 seconds
              x-default: 2 seconds
            poll_remote_proxy:
              type: boolean
              description: Send OPTIONS, and route no calls here while they go unanswered.
              x-default: true
            proxy_polling_interval:
              type: string
              maxLength: 1024
              format: duration
              description: Time between polls. It is at most 5 seconds after a failed one, and while an address is down.
              minLength: 1
              x-between:
                - 100 milliseconds
                - 1 day
              x-default: 1 minute
            polls_to_fail:
              type: integer
              description: Failed polls in a row that take an address down.
              minimum: 1
              maximum: 100
              x-default: 1
            polls_to_recover:
              type: integer
              description: Good polls in a row that bring an address up again.
              minimum: 1
              maximum: 100
              x-default: 1
            available_statuses:
              type: array
              maxItems: 500
              description: Answers to a poll that count as up, besides 2xx. Empty leaves it to map_any_response_to_available_status.
              x-default: []
              items:
                type: integer
                minimum: 200
                maximum: 699
            nap_sip_acls:
              type: array
              maxItems: 1000
              description: Addresses and CIDR ranges that calls from this NAP may also come from.
              x-default: []
              items:
                type: string
                format: cidr
                minLength: 1
                maxLength: 1024
            accept_only_authorized_users:
              type: boolean
              description: Challenge callers that are not registered for authentication_parameters.
              x-default: false
            incoming_header_rules:
              type: string
              maxLength: 1024
              format: line
              description: Rules for messages from this NAP.
              x-refers-to: sip_header_manipulation_cfgs
              x-default: ""
            outgoing_header_rules:
              type: string
              maxLength: 1024
              format: line
              description: Rules for messages to this NAP.
              x-refers-to: sip_header_manipulation_cfgs
              x-default: ""
            filtering_parameters:
              type: object
              description: Which requests belong to this NAP.
              x-default: {}
              properties:
                filter_by_local_port:
                  type: boolean
                  description: Only those that arrive on one of its sip_transport_servers.
                  x-default: true
                filter_by_proxy_address:
                  type: boolean
                  description: Only those from its addresses or nap_sip_acls.
                  x-default: true
                filter_by_proxy_port:
                  type: boolean
                  description: Over UDP, only those from its port.
                  x-default: true
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties: false
            registration_parameters:
              type: object
              description: Registration of this gateway with the far end.
              x-default: {}
              properties:
                register_to_proxy:
                  type: boolean
                  description: Keep address_to_register registered at the far end.
                  x-default: false
                address_to_register:
                  type: string
                  maxLength: 1024
                  format: sip-uri
                  description: Address of record, such as sip:trunk@carrier.example.
                  x-default: ""
                expires:
                  type: string
                  maxLength: 1024
                  format: duration
                  description: Lifetime to ask for. It is renewed halfway through what is granted.
                  minLength: 1
                  x-between:
                    - 1 second
                    - 7 days
                  x-default: 1 hour
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties: false
            authentication_parameters:
              type: object
              description: Digest credentials, for challenges in both directions.
              x-default: {}
              properties:
                user:
                  type: string
                  maxLength: 1024
                  format: line
                  description: User name.
                  x-default: ""
                password:
                  type: string
                  maxLength: 1024
                  format: line
                  description: Password.
                  x-secret: kept
                  x-sent-to:
                    - sip_cfg.sip_use_proxy
                    - sip_cfg.proxy_address
                    - sip_cfg.proxy_port
                    - sip_cfg.proxy_port_type
                    - sip_cfg.alternate_proxies
                    - sip_cfg.outbound_proxy
                    - sip_cfg.domain
                  x-default: ""
                realm:
                  type: string
                  maxLength: 1024
                  format: line
                  description: Answer only challenges for this realm, and name it in ours. Empty answers any.
                  x-default: ""
                ignore_realm:
                  type: boolean
                  description: Answer a challenge whatever its realm.
                  x-default: false
                reuse_challenge:
                  type: boolean
                  description: Answer the last challenge in each new request, which saves a round trip.
                  x-default: false
                algorithm:
                  type: string
                  enum:
                    - MD5
                    - SHA-256
                    - both
                  description: What our challenges offer. Some phones fail on a challenge that they do not know.
                  x-default: MD5
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties: false
            network_address_translation:
              type: object
              description: For a far end behind NAT.
              x-default: {}
              properties:
                remote_method_sip:
                  type: string
                  enum:
                    - None
                    - Source Address
                    - Automatic NAT traversal
                    - Force Use of Public IP/Port or FQDN
                  description: All but None send requests to where its packets come from, not to its Contact.
                  x-default: None
                remote_method_rtp:
                  type: string
                  enum:
                    - None
                    - Source Address
                    - Force Passive Mode
                    - Parse Direction Attribute
                  description: Source Address and Force Passive Mode send anchored audio to where its audio comes from. Parse Direction Attribute does so if its SDP has a=direction:active.
                  x-default: None
                local_method_sip:
                  type: string
                  maxLength: 1024
                  format: line
                  description: "Kept for vendor clients. The runtime ignores this: set the transport server's advertised_address."
                  x-inert: set the transport server's advertised_address
                  x-default: ""
                local_method_rtp:
                  type: string
                  maxLength: 1024
                  format: line
                  description: "Kept for vendor clients. The runtime ignores this: set the transport server's advertised_address."
                  x-inert: set the transport server's advertised_address
                  x-default: ""
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties: false
            advanced_parameters:
              type: object
              description: Settings that few NAPs need.
              x-default: {}
              properties:
                map_any_response_to_available_status:
                  type: boolean
                  description: Any answer to a poll counts as up. Clear to require 2xx.
                  x-default: true
                response_timeout:
                  type: string
                  maxLength: 1024
                  format: duration
                  description: How long a call or poll may go unanswered.
                  minLength: 1
                  x-between:
                    - 100 milliseconds
                    - 32 seconds
                  x-default: 12 seconds
                privacy_type:
                  type: string
                  enum:
                    - P-Asserted-Identity
                    - Remote-Party-Id
                    - Both
                    - None
                  description: Header that carries the asserted identity to this NAP. None is for untrusted peers, whose own are ignored too.
                  x-default: P-Asserted-Identity
                proxy_polling_max_forwards:
                  type: integer
                  description: Max-Forwards of polls.
                  minimum: 0
                  maximum: 70
                  x-default: 1
                183_triggers_call_progress:
                  type: boolean
                  description: Count even a 183 without SDP from this NAP as ringing, for route_retry_mode alerted.
                  x-default: false
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties: false
            sipi_parameters:
              type: object
              description: "SIP-I settings. The runtime ignores this: there is no ISUP stack."
              x-inert: there is no ISUP stack
              x-default: {}
              properties:
                enable:
                  type: boolean
                  description: Carry ISUP in SIP.
                  x-default: false
                isup_protocol_variant:
                  type: string
                  maxLength: 1024
                  format: line
                  description: ISUP variant.
                  x-default: ITU
                content_type:
                  type: string
                  maxLength: 1024
                  format: line
                  description: Version named in the ISUP body's type.
                  x-default: itu-t
                call_progress_method:
                  type: string
                  maxLength: 1024
                  format: line
                  description: Message that carries call progress.
                  x-default: 183 Call Progress
                append_f_to_outgoing_calls:
                  type: boolean
                  description: End called numbers with F.
                  x-default: false
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties: false
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        call_rate_limiting:
          type: object
          description: Over a limit, an incoming call gets 503 and an outgoing one takes its next route.
          x-default: {}
          properties:
            scope:
              type: string
              enum:
                - node
                - cluster
              description: In a cluster, whether the maximums hold on each node, or for all nodes together.
              x-default: node
            maximum_calls_per_second:
              type: integer
              description: New calls a second, both ways together. 0 is no limit.
              minimum: 0
              maximum: 1000000
              x-default: 0
            maximum_incoming_calls_per_second:
              type: integer
              description: New calls a second from this NAP. 0 is no limit.
              minimum: 0
              maximum: 1000000
              x-default: 0
            maximum_outgoing_calls_per_second:
              type: integer
              description: New calls a second to this NAP. 0 is no limit.
              minimum: 0
              maximum: 1000000
              x-default: 0
            maximum_call_burst:
              type: integer
              description: Calls that may come at once under a rate limit. 0 is one second's worth.
              minimum: 0
              maximum: 1000000
              x-default: 0
            maximum_simultaneous_total_calls:
              type: integer
              description: Calls at a time, both ways together. 0 is no limit.
              minimum: 0
              maximum: 1000000
              x-default: 0
            maximum_simultaneous_incoming_calls:
              type: integer
              description: Calls at a time from this NAP. 0 is no limit.
              minimum: 0
              maximum: 1000000
              x-default: 0
            maximum_simultaneous_outgoing_calls:
              type: integer
              description: Calls at a time to this NAP. 0 is no limit.
              minimum: 0
              maximum: 1000000
              x-default: 0
            processing_delay_low_threshold:
              type: string
              maxLength: 1024
              format: duration
              description: When the gateway lags by this much, it starts refusing a share of this NAP's calls.
              minLength: 1
              x-between:
                - 1 millisecond
                - 1 minute
              x-default: 3 seconds
            processing_delay_high_threshold:
              type: string
              maxLength: 1024
              format: duration
              description: When the gateway lags by this much, it refuses all of this NAP's calls.
              minLength: 1
              x-between:
                - 1 millisecond
                - 1 minute
              x-default: 6 seconds
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        messaging:
          type: object
          description: SUBSCRIBE, NOTIFY and MESSAGE requests that this NAP sends outside a call.
          x-default: {}
          properties:
            routes:
              type: array
              maxItems: 100
              description: Where these requests are sent. The routes that match are tried in order. A method without a route gets 405.
              x-default: []
              items:
                type: object
                properties:
                  method:
                    type: string
                    enum:
                      - SUBSCRIBE
                      - NOTIFY
                      - MESSAGE
                    description: The request that this route takes. A NOTIFY within a subscription needs no route.
                    x-default: SUBSCRIBE
                  event:
                    type: string
                    maxLength: 1024
                    format: token
                    description: Take only a SUBSCRIBE or NOTIFY of this event package, such as message-summary. Empty takes any.
                    x-default: ""
                  called:
                    type: string
                    maxLength: 1024
                    format: number-match
                    description: Take only requests for this user, written as a route's called number. Empty takes any.
                    x-default: ""
                  remapped_nap:
                    type: string
                    maxLength: 1024
                    format: line
                    description: NAP that receives the request, or "Registered or DNS users".
                    x-refers-to: naps
                    x-also:
                      - Registered or DNS users
                    minLength: 1
                    x-default: ""
                  remapped_called:
                    type: string
                    maxLength: 1024
                    format: number-remap
                    description: "Outgoing user: empty keeps it, text replaces it, /regex/replacement/ rewrites it."
                    x-default: ""
                  "***meta***":
                    type: object
                    additionalProperties: true
                additionalProperties: false
            maximum_subscriptions:
              type: integer
              description: Subscriptions that this NAP may hold at a time. More get 503.
              minimum: 1
              maximum: 1000000
              x-default: 10000
            maximum_subscriptions_per_user:
              type: integer
              description: Subscriptions that one user at one address of this NAP may hold at a time. More get 503.
              minimum: 1
              maximum: 10000
              x-default: 200
            maximum_subscription_duration:
              type: string
              maxLength: 1024
              format: duration
              description: A subscriber at this NAP is told to refresh within this long, whatever the notifier grants.
              minLength: 1
              x-between:
                - 1 minute
                - 7 days
              x-default: 1 hour
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        stir_shaken:
          type: object
          description: "STIR/SHAKEN: verifying calls from this NAP, and signing calls to it."
          x-default: {}
          properties:
            verify:
              type: boolean
              description: Verify the Identity headers of calls from this NAP.
              x-default: false
            refuse:
              type: string
              enum:
                - none
                - failed
                - failed_or_unsigned
              description: "With verify, which calls from this NAP are refused: none, those whose signature fails, or unsigned ones too. An emergency call never is."
              x-default: none
            attestation:
              type: string
              enum:
                - none
                - A
                - B
                - C
              description: Attestation level to sign with. On a NAP with a certificate, it is for calls to that NAP. On one without, it is for calls from that NAP, and takes precedence.
              x-default: none
            certificate:
              type: string
              maxLength: 1024
              format: line
              description: Certificate, with its P-256 key, that signs calls to this NAP.
              x-refers-to: certificates
              x-default: ""
            certificate_url:
              type: string
              maxLength: 1024
              format: url
              description: Public URL at which verifiers can fetch the signing certificate.
              x-default: ""
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        congestion_threshold:
          type: object
          description: When status reports call_congestion.
          x-default: {}
          properties:
            nb_calls_per_period:
              type: integer
              description: Calls refused by a limit, within one period.
              minimum: 1
              maximum: 1000000
              x-default: 1
            period_duration:
              type: string
              maxLength: 1024
              format: duration
              description: Length of the period.
              minLength: 1
              x-between:
                - 1 second
                - 1 day
              x-default: 1 minute
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties: false
    NAPColumn:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: Name of this column, as scripts and CSV files spell it.
          default: ""
        type:
          type: string
          enum:
            - text
            - integer
            - float
            - boolean
          description: Type of the column's values. Validation refuses a value of another type.
          default: text
        default:
          type: string
          maxLength: 1024
          format: line
          description: The value of each route or NAP that leaves this column empty.
          default: ""
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties: false
    PartialNAPColumn:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: Name of this column, as scripts and CSV files spell it.
          x-default: ""
        type:
          type: string
          enum:
            - text
            - integer
            - float
            - boolean
          description: Type of the column's values. Validation refuses a value of another type.
          x-default: text
        default:
          type: string
          maxLength: 1024
          format: line
          description: The value of each route or NAP that leaves this column empty.
          x-default: ""
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties: false
    NAPColumnValues:
      type: object
      x-columns: nap_columns
      properties:
        priority:
          type: string
          maxLength: 1024
          format: line
          description: Priority of routes to this NAP that have none of their own. Lower is tried first.
          default: ""
        weight:
          type: string
          maxLength: 1024
          format: line
          description: Weight of routes to this NAP that have none of their own.
          default: ""
        route_groups:
          type: string
          maxLength: 1024
          format: line
          description: Comma-separated names of route groups. Calls from this NAP skip any route whose route_group is set and has none of them.
          default: ""
        called_pre_remap:
          type: string
          maxLength: 1024
          format: number-remap
          description: "Rewrites the called number of calls from this NAP before routing: /regex/replacement/."
          default: ""
        routesets_digitmap:
          type: string
          maxLength: 1024
          format: line
          description: A digit map, which gives each call a label by its prefix. The maps of all NAPs are merged.
          x-refers-to: file_dbs/*/routesets_digitmaps
          default: ""
        routesets_definition:
          type: string
          maxLength: 1024
          format: line
          description: File of the labels that this NAP serves. Each of its rows is a route to this NAP.
          x-refers-to: file_dbs/*/routesets_definitions
          default: ""
        black_white_list:
          type: string
          maxLength: 1024
          format: line
          description: File of barred and allowed prefixes for calls from this NAP. Needs the filter black_white_listing.
          x-refers-to: file_dbs/*/custom_files
          default: ""
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties:
        type: string
        maxLength: 1024
        format: line
        description: Value of a column.
        default: ""
    PartialNAPColumnValues:
      type: object
      x-columns: nap_columns
      properties:
        priority:
          type: string
          maxLength: 1024
          format: line
          description: Priority of routes to this NAP that have none of their own. Lower is tried first.
          x-default: ""
        weight:
          type: string
          maxLength: 1024
          format: line
          description: Weight of routes to this NAP that have none of their own.
          x-default: ""
        route_groups:
          type: string
          maxLength: 1024
          format: line
          description: Comma-separated names of route groups. Calls from this NAP skip any route whose route_group is set and has none of them.
          x-default: ""
        called_pre_remap:
          type: string
          maxLength: 1024
          format: number-remap
          description: "Rewrites the called number of calls from this NAP before routing: /regex/replacement/."
          x-default: ""
        routesets_digitmap:
          type: string
          maxLength: 1024
          format: line
          description: A digit map, which gives each call a label by its prefix. The maps of all NAPs are merged.
          x-refers-to: file_dbs/*/routesets_digitmaps
          x-default: ""
        routesets_definition:
          type: string
          maxLength: 1024
          format: line
          description: File of the labels that this NAP serves. Each of its rows is a route to this NAP.
          x-refers-to: file_dbs/*/routesets_definitions
          x-default: ""
        black_white_list:
          type: string
          maxLength: 1024
          format: line
          description: File of barred and allowed prefixes for calls from this NAP. Needs the filter black_white_listing.
          x-refers-to: file_dbs/*/custom_files
          x-default: ""
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties:
        type: string
        maxLength: 1024
        format: line
        description: Value of a column.
        x-default: ""
    RegistrationDomain:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: Name of this registration domain.
          default: ""
        enabled:
          type: boolean
          description: Clear to refuse its registrations.
          default: true
        domain_name:
          type: string
          maxLength: 1024
          format: host
          description: Host that phones register to, such as sip.example.com.
          default: ""
        unique_name:
          type: string
          maxLength: 1024
          format: line
          description: "Kept for vendor clients. The runtime ignores this: domain_name identifies a domain."
          x-inert: domain_name identifies a domain
          default: ""
        naps:
          type: array
          maxItems: 1000
          description: NAPs that phones may register from.
          default: []
          items:
            type: string
            format: name
            minLength: 1
            x-refers-to: naps
        registration_method:
          type: string
          enum:
            - Forwarding
            - Local
          description: Forwarding lets a registrar decide; Local checks sip_registration_users.
          default: Forwarding
        routing_method:
          type: string
          enum:
            - Register Source
            - Contact
          description: "Where calls to a user go: where its REGISTER came from, or to its Contact."
          default: Register Source
        scope:
          type: string
          enum:
            - node
            - cluster
          description: "Which nodes of a cluster can call a phone: the one that it registered at, or all."
          default: node
        min_contact_expire:
          type: string
          maxLength: 1024
          format: duration
          description: A shorter registration gets 423.
          minLength: 1
          x-between:
            - 1 second
            - 7 days
          default: 30 seconds
        max_contact_expire:
          type: string
          maxLength: 1024
          format: duration
          description: A longer registration is shortened to this.
          minLength: 1
          x-between:
            - 1 second
            - 7 days
          default: 1 hour
        default_contact_expire:
          type: string
          maxLength: 1024
          format: duration
          description: For a phone that asks for no expiry.
          minLength: 1
          x-between:
            - 1 second
            - 7 days
          default: 1 hour
        max_registered_users:
          type: integer
          description: Further users get 503.
          minimum: 1
          maximum: 1000000
          default: 100000
        forwarding_parameters:
          type: object
          description: How registrations reach the registrar.
          default: {}
          properties:
            forwarding_mode:
              type: string
              enum:
                - Contact Remapping
                - Keep User
                - Contact Passthrough
              description: The registrar sees our address with a made-up user part, our address with the phone's, or the phone's own Contact.
              default: Contact Remapping
            forward_after_switchover:
              type: boolean
              description: When another registrar takes over, forward each phone's next refresh.
              default: true
            override_received_user_agent:
              type: boolean
              description: Replace the phone's User-Agent with ours.
              default: false
            max_simultaneous_register_forward:
              type: integer
              description: Registrations awaiting the registrar at a time.
              minimum: 1
              maximum: 100000
              default: 10000
            max_pending_register_forward:
              type: integer
              description: Registrations that may queue beyond those. More get 503.
              minimum: 0
              maximum: 100000
              default: 10000
            min_registrar_expire:
              type: string
              maxLength: 1024
              format: duration
              description: Least expiry asked of the registrar. Refreshes in between are answered here.
              minLength: 1
              x-between:
                - 1 second
                - 7 days
              default: 1 hour
            survive_outage:
              type: boolean
              description: While no registrar answers, keep renewing phones that one had accepted.
              default: true
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        advanced_parameters:
          type: object
          description: Settings that few domains need.
          default: {}
          properties:
            contact_expire_grace_time:
              type: string
              maxLength: 1024
              format: duration
              description: How long a user stays reachable past its expiry.
              minLength: 1
              x-between:
                - 0 seconds
                - 1 hour
              default: 1 minute
            strict_user_matching:
              type: boolean
              description: A call must name the user's domain as well as its number.
              default: false
            unsubscribe_on_unregister:
              type: boolean
              description: End a phone's subscriptions when its registration ends.
              default: true
            poll_registered_users_parameters:
              type: object
              description: Polls that keep a phone's NAT binding open.
              default: {}
              properties:
                poll_registered_users:
                  type: boolean
                  description: Send OPTIONS to each registered phone.
                  default: false
                poll_registered_users_interval:
                  type: string
                  maxLength: 1024
                  format: duration
                  description: Time between polls.
                  minLength: 1
                  x-between:
                    - 1 second
                    - 1 hour
                  default: 20 seconds
                poll_registered_users_user_agent:
                  type: string
                  maxLength: 1024
                  format: line
                  description: Poll only phones whose User-Agent contains this. Empty is all.
                  default: ""
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties: false
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        "***meta***":
          type: object
          additionalProperties: true
        sip_registration_registrars:
          type: object
          properties:
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties:
            $ref: "#/components/schemas/PartialRegistrar"
        sip_registration_users:
          type: object
          properties:
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties:
            $ref: "#/components/schemas/PartialRegistrationUser"
      additionalProperties: false
    PartialRegistrationDomain:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: Name of this registration domain.
          x-default: ""
        enabled:
          type: boolean
          description: Clear to refuse its registrations.
          x-default: true
        domain_name:
          type: string
          maxLength: 1024
          format: host
          description: Host that phones register to, such as sip.example.com.
          x-default: ""
        unique_name:
          type: string
          maxLength: 1024
          format: line
          description: "Kept for vendor clients. The runtime ignores this: domain_name identifies a domain."
          x-inert: domain_name identifies a domain
          x-default: ""
        naps:
          type: array
          maxItems: 1000
          description: NAPs that phones may register from.
          x-default: []
          items:
            type: string
            format: name
            minLength: 1
            x-refers-to: naps
        registration_method:
          type: string
          enum:
            - Forwarding
            - Local
          description: Forwarding lets a registrar decide; Local checks sip_registration_users.
          x-default: Forwarding
        routing_method:
          type: string
          enum:
            - Register Source
            - Contact
          description: "Where calls to a user go: where its REGISTER came from, or to its Contact."
          x-default: Register Source
        scope:
          type: string
          enum:
            - node
            - cluster
          description: "Which nodes of a cluster can call a phone: the one that it registered at, or all."
          x-default: node
        min_contact_expire:
          type: string
          maxLength: 1024
          format: duration
          description: A shorter registration gets 423.
          minLength: 1
          x-between:
            - 1 second
            - 7 days
          x-default: 30 seconds
        max_contact_expire:
          type: string
          maxLength: 1024
          format: duration
          description: A longer registration is shortened to this.
          minLength: 1
          x-between:
            - 1 second
            - 7 days
          x-default: 1 hour
        default_contact_expire:
          type: string
          maxLength: 1024
          format: duration
          description: For a phone that asks for no expiry.
          minLength: 1
          x-between:
            - 1 second
            - 7 days
          x-default: 1 hour
        max_registered_users:
          type: integer
          description: Further users get 503.
          minimum: 1
          maximum: 1000000
          x-default: 100000
        forwarding_parameters:
          type: object
          description: How registrations reach the registrar.
          x-default: {}
          properties:
            forwarding_mode:
              type: string
              enum:
                - Contact Remapping
                - Keep User
                - Contact Passthrough
              description: The registrar sees our address with a made-up user part, our address with the phone's, or the phone's own Contact.
              x-default: Contact Remapping
            forward_after_switchover:
              type: boolean
              description: When another registrar takes over, forward each phone's next refresh.
              x-default: true
            override_received_user_agent:
              type: boolean
              description: Replace the phone's User-Agent with ours.
              x-default: false
            max_simultaneous_register_forward:
              type: integer
              description: Registrations awaiting the registrar at a time.
              minimum: 1
              maximum: 100000
              x-default: 10000
            max_pending_register_forward:
              type: integer
              description: Registrations that may queue beyond those. More get 503.
              minimum: 0
              maximum: 100000
              x-default: 10000
            min_registrar_expire:
              type: string
              maxLength: 1024
              format: duration
              description: Least expiry asked of the registrar. Refreshes in between are answered here.
              minLength: 1
              x-between:
                - 1 second
                - 7 days
              x-default: 1 hour
            survive_outage:
              type: boolean
              description: While no registrar answers, keep renewing phones that one had accepted.
              x-default: true
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        advanced_parameters:
          type: object
          description: Settings that few domains need.
          x-default: {}
          properties:
            contact_expire_grace_time:
              type: string
              maxLength: 1024
              format: duration
              description: How long a user stays reachable past its expiry.
              minLength: 1
              x-between:
                - 0 seconds
                - 1 hour
              x-default: 1 minute
            strict_user_matching:
              type: boolean
              description: A call must name the user's domain as well as its number.
              x-default: false
            unsubscribe_on_unregister:
              type: boolean
              description: End a phone's subscriptions when its registration ends.
              x-default: true
            poll_registered_users_parameters:
              type: object
              description: Polls that keep a phone's NAT binding open.
              x-default: {}
              properties:
                poll_registered_users:
                  type: boolean
                  description: Send OPTIONS to each registered phone.
                  x-default: false
                poll_registered_users_interval:
                  type: string
                  maxLength: 1024
                  format: duration
                  description: Time between polls.
                  minLength: 1
                  x-between:
                    - 1 second
                    - 1 hour
                  x-default: 20 seconds
                poll_registered_users_user_agent:
                  type: string
                  maxLength: 1024
                  format: line
                  description: Poll only phones whose User-Agent contains this. Empty is all.
                  x-default: ""
                "***meta***":
                  type: object
                  additionalProperties: true
              additionalProperties: false
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        "***meta***":
          type: object
          additionalProperties: true
        sip_registration_registrars:
          type: object
          properties:
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties:
            $ref: "#/components/schemas/PartialRegistrar"
        sip_registration_users:
          type: object
          properties:
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties:
            $ref: "#/components/schemas/PartialRegistrationUser"
      additionalProperties: false
    Registrar:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: Name of this registrar.
          default: ""
        nap:
          type: string
          maxLength: 1024
          format: line
          description: NAP that registrations are forwarded to.
          x-refers-to: naps
          default: ""
        priority:
          type: integer
          description: The available registrar with the lowest number is used.
          minimum: 0
          maximum: 1000
          default: 0
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties: false
    PartialRegistrar:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: Name of this registrar.
          x-default: ""
        nap:
          type: string
          maxLength: 1024
          format: line
          description: NAP that registrations are forwarded to.
          x-refers-to: naps
          x-default: ""
        priority:
          type: integer
          description: The available registrar with the lowest number is used.
          minimum: 0
          maximum: 1000
          x-default: 0
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties: false
    RegistrationUser:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: User part of the address that the phone registers, and its digest user name, with or without @domain.
          default: ""
        password:
          type: string
          maxLength: 1024
          format: line
          description: Its password. With Forwarding, it is checked only while no registrar answers.
          x-secret: kept
          x-sent-to: []
          default: ""
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties: false
    PartialRegistrationUser:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: User part of the address that the phone registers, and its digest user name, with or without @domain.
          x-default: ""
        password:
          type: string
          maxLength: 1024
          format: line
          description: Its password. With Forwarding, it is checked only while no registrar answers.
          x-secret: kept
          x-sent-to: []
          x-default: ""
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties: false
    NumberRuleSet:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: Name of these rules, which NAPs name in incoming_number_rules and outgoing_number_rules.
          default: ""
        called:
          type: array
          maxItems: 1000
          description: Remaps of the called number, such as /^0/44/. The first whose pattern matches applies, and no other.
          default: []
          items:
            type: string
            format: number-remap
            minLength: 1
            maxLength: 1024
        calling:
          type: array
          maxItems: 1000
          description: Remaps of the calling, asserted and diverting numbers, such as /^0/44/. The first whose pattern matches applies, and no other.
          default: []
          items:
            type: string
            format: number-remap
            minLength: 1
            maxLength: 1024
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties: false
    PartialNumberRuleSet:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: Name of these rules, which NAPs name in incoming_number_rules and outgoing_number_rules.
          x-default: ""
        called:
          type: array
          maxItems: 1000
          description: Remaps of the called number, such as /^0/44/. The first whose pattern matches applies, and no other.
          x-default: []
          items:
            type: string
            format: number-remap
            minLength: 1
            maxLength: 1024
        calling:
          type: array
          maxItems: 1000
          description: Remaps of the calling, asserted and diverting numbers, such as /^0/44/. The first whose pattern matches applies, and no other.
          x-default: []
          items:
            type: string
            format: number-remap
            minLength: 1
            maxLength: 1024
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties: false
    RouteColumn:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: Name of this column, as scripts and CSV files spell it.
          default: ""
        type:
          type: string
          enum:
            - text
            - integer
            - float
            - boolean
          description: Type of the column's values. Validation refuses a value of another type.
          default: text
        default:
          type: string
          maxLength: 1024
          format: line
          description: The value of each route or NAP that leaves this column empty.
          default: ""
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties: false
    PartialRouteColumn:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: Name of this column, as scripts and CSV files spell it.
          x-default: ""
        type:
          type: string
          enum:
            - text
            - integer
            - float
            - boolean
          description: Type of the column's values. Validation refuses a value of another type.
          x-default: text
        default:
          type: string
          maxLength: 1024
          format: line
          description: The value of each route or NAP that leaves this column empty.
          x-default: ""
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties: false
    Route:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: Name of this route.
          default: ""
        nap:
          type: string
          maxLength: 1024
          format: line
          description: Incoming NAP to match. Empty matches any.
          x-refers-to: naps
          default: ""
        called:
          type: string
          maxLength: 1024
          format: number-match
          description: "Called number to match: empty for any, an exact number, /regex/ or plan:54324xx#. With @, it matches user@host."
          default: ""
        calling:
          type: string
          maxLength: 1024
          format: number-match
          description: "Calling number to match: empty for any, an exact number, /regex/ or plan:54324xx#. With @, it matches user@host."
          default: ""
        routeset_name:
          type: string
          maxLength: 1024
          format: line
          description: Match only calls that a digit map gives this label. Empty matches with or without one.
          default: ""
        remapped_nap:
          type: string
          maxLength: 1024
          format: line
          description: NAP that receives the call, or "Registered or DNS users".
          x-refers-to: naps
          x-also:
            - Registered or DNS users
          default: ""
        remapped_called:
          type: string
          maxLength: 1024
          format: number-remap
          description: "Outgoing called number: empty keeps it, text replaces it, /regex/replacement/ rewrites it."
          default: ""
        remapped_calling:
          type: string
          maxLength: 1024
          format: number-remap
          description: "Outgoing calling number: empty keeps it, text replaces it, /regex/replacement/ rewrites it."
          default: ""
        remapped_source_leg_profile:
          type: string
          maxLength: 1024
          format: line
          description: Profile of the incoming leg. Empty takes its NAP's.
          x-refers-to: profiles
          default: ""
        remapped_destination_leg_profile:
          type: string
          maxLength: 1024
          format: line
          description: Profile of the outgoing leg. Empty takes its NAP's.
          x-refers-to: profiles
          default: ""
        custom_attributes:
          type: object
          description: This route's value, as text, for each of the route columns.
          x-columns: route_columns
          default: {}
          properties:
            priority:
              type: string
              maxLength: 1024
              format: line
              description: "Order among the routes that match: lower is tried first. Empty takes the outgoing NAP's priority, or else comes last."
              default: ""
            weight:
              type: string
              maxLength: 1024
              format: line
              description: Share of calls among routes of one priority. Empty takes the outgoing NAP's, or else 1.
              default: ""
            route_group:
              type: string
              maxLength: 1024
              format: line
              description: If the incoming NAP has route_groups, one of them must be in this comma-separated list.
              default: ""
            private_address:
              type: string
              maxLength: 1024
              format: number-match
              description: "Asserted number to match: empty for any, an exact number, /regex/ or plan:54324xx#. With @, it matches user@host."
              default: ""
            remapped_private_address:
              type: string
              maxLength: 1024
              format: number-remap
              description: "Outgoing asserted number: empty keeps it, text replaces it, /regex/replacement/ rewrites it."
              default: ""
            forward_sip_domain:
              type: string
              maxLength: 1024
              format: line
              description: true keeps the caller's From and To hosts. Needs the filter forward_sip_domain.
              default: ""
            forward_sip_parameters:
              type: string
              maxLength: 1024
              format: line
              description: true keeps URI and header parameters. Needs the filter forward_sip_domain.
              default: ""
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties:
            type: string
            maxLength: 1024
            format: line
            description: Value of a column.
            default: ""
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties: false
    PartialRoute:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: Name of this route.
          x-default: ""
        nap:
          type: string
          maxLength: 1024
          format: line
          description: Incoming NAP to match. Empty matches any.
          x-refers-to: naps
          x-default: ""
        called:
          type: string
          maxLength: 1024
          format: number-match
          description: "Called number to match: empty for any, an exact number, /regex/ or plan:54324xx#. With @, it matches user@host."
          x-default: ""
        calling:
          type: string
          maxLength: 1024
          format: number-match
          description: "Calling number to match: empty for any, an exact number, /regex/ or plan:54324xx#. With @, it matches user@host."
          x-default: ""
        routeset_name:
          type: string
          maxLength: 1024
          format: line
          description: Match only calls that a digit map gives this label. Empty matches with or without one.
          x-default: ""
        remapped_nap:
          type: string
          maxLength: 1024
          format: line
          description: NAP that receives the call, or "Registered or DNS users".
          x-refers-to: naps
          x-also:
            - Registered or DNS users
          x-default: ""
        remapped_called:
          type: string
          maxLength: 1024
          format: number-remap
          description: "Outgoing called number: empty keeps it, text replaces it, /regex/replacement/ rewrites it."
          x-default: ""
        remapped_calling:
          type: string
          maxLength: 1024
          format: number-remap
          description: "Outgoing calling number: empty keeps it, text replaces it, /regex/replacement/ rewrites it."
          x-default: ""
        remapped_source_leg_profile:
          type: string
          maxLength: 1024
          format: line
          description: Profile of the incoming leg. Empty takes its NAP's.
          x-refers-to: profiles
          x-default: ""
        remapped_destination_leg_profile:
          type: string
          maxLength: 1024
          format: line
          description: Profile of the outgoing leg. Empty takes its NAP's.
          x-refers-to: profiles
          x-default: ""
        custom_attributes:
          type: object
          description: This route's value, as text, for each of the route columns.
          x-columns: route_columns
          x-default: {}
          properties:
            priority:
              type: string
              maxLength: 1024
              format: line
              description: "Order among the routes that match: lower is tried first. Empty takes the outgoing NAP's priority, or else comes last."
              x-default: ""
            weight:
              type: string
              maxLength: 1024
              format: line
              description: Share of calls among routes of one priority. Empty takes the outgoing NAP's, or else 1.
              x-default: ""
            route_group:
              type: string
              maxLength: 1024
              format: line
              description: If the incoming NAP has route_groups, one of them must be in this comma-separated list.
              x-default: ""
            private_address:
              type: string
              maxLength: 1024
              format: number-match
              description: "Asserted number to match: empty for any, an exact number, /regex/ or plan:54324xx#. With @, it matches user@host."
              x-default: ""
            remapped_private_address:
              type: string
              maxLength: 1024
              format: number-remap
              description: "Outgoing asserted number: empty keeps it, text replaces it, /regex/replacement/ rewrites it."
              x-default: ""
            forward_sip_domain:
              type: string
              maxLength: 1024
              format: line
              description: true keeps the caller's From and To hosts. Needs the filter forward_sip_domain.
              x-default: ""
            forward_sip_parameters:
              type: string
              maxLength: 1024
              format: line
              description: true keeps URI and header parameters. Needs the filter forward_sip_domain.
              x-default: ""
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties:
            type: string
            maxLength: 1024
            format: line
            description: Value of a column.
            x-default: ""
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties: false
    RouteTest:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: "Name of this test. Say in it what must happen, such as: 911 goes to the first carrier."
          default: ""
        call_params:
          type: object
          description: The incoming call. Any other call parameter may be added.
          default: {}
          properties:
            nap:
              type: string
              maxLength: 1024
              format: line
              description: Incoming NAP.
              x-refers-to: naps
              default: ""
            called:
              type: string
              maxLength: 128
              format: line
              description: Called number.
              default: ""
            calling:
              type: string
              maxLength: 128
              format: line
              description: Calling number.
              default: ""
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: true
        nap_list:
          type: array
          maxItems: 1000
          description: The status to assume for some NAPs. An availability_percent of 0 makes one down. Other NAPs count as available.
          default: []
          items:
            type: object
            properties:
              name:
                type: string
                maxLength: 1024
                format: line
                description: The NAP whose status this entry gives.
                x-refers-to: naps
                default: ""
              "***meta***":
                type: object
                additionalProperties: true
            additionalProperties: true
        params:
          type: object
          description: "Answers to assume for look-ups: authorization, enum_query, dns_query, http, http_query and ldap."
          default: {}
          additionalProperties: true
        time:
          type: string
          maxLength: 1024
          format: time
          description: Time of the call, such as 2026-01-31T22:00:00Z. Empty is now.
          default: ""
        seed:
          type: integer
          description: Seeds the draw among routes of equal priority, so that their order repeats. 0 draws at random.
          minimum: 0
          maximum: 4294967295
          default: 0
        expect:
          type: object
          description: What every route that could come first must give. Empty attributes are not checked.
          default: {}
          properties:
            reason:
              type: string
              maxLength: 1024
              format: line
              description: "The outcome: ok if the call is routed, or the cause of its refusal, such as no_route. Empty is ok."
              default: ""
            route:
              type: string
              maxLength: 1024
              format: line
              description: The route that the call must take first.
              x-refers-to: routes
              x-loose: true
              default: ""
            nap:
              type: string
              maxLength: 1024
              format: line
              description: Outgoing NAP.
              x-refers-to: naps
              default: ""
            called:
              type: string
              maxLength: 128
              format: line
              description: Outgoing called number.
              default: ""
            calling:
              type: string
              maxLength: 128
              format: line
              description: Outgoing calling number.
              default: ""
            rings_together:
              type: array
              maxItems: 1000
              description: Names of all the routes in the fork group that rings first, in any order.
              default: []
              items:
                type: string
                format: line
                minLength: 1
                maxLength: 1024
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties: false
    PartialRouteTest:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: "Name of this test. Say in it what must happen, such as: 911 goes to the first carrier."
          x-default: ""
        call_params:
          type: object
          description: The incoming call. Any other call parameter may be added.
          x-default: {}
          properties:
            nap:
              type: string
              maxLength: 1024
              format: line
              description: Incoming NAP.
              x-refers-to: naps
              x-default: ""
            called:
              type: string
              maxLength: 128
              format: line
              description: Called number.
              x-default: ""
            calling:
              type: string
              maxLength: 128
              format: line
              description: Calling number.
              x-default: ""
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: true
        nap_list:
          type: array
          maxItems: 1000
          description: The status to assume for some NAPs. An availability_percent of 0 makes one down. Other NAPs count as available.
          x-default: []
          items:
            type: object
            properties:
              name:
                type: string
                maxLength: 1024
                format: line
                description: The NAP whose status this entry gives.
                x-refers-to: naps
                x-default: ""
              "***meta***":
                type: object
                additionalProperties: true
            additionalProperties: true
        params:
          type: object
          description: "Answers to assume for look-ups: authorization, enum_query, dns_query, http, http_query and ldap."
          x-default: {}
          additionalProperties: true
        time:
          type: string
          maxLength: 1024
          format: time
          description: Time of the call, such as 2026-01-31T22:00:00Z. Empty is now.
          x-default: ""
        seed:
          type: integer
          description: Seeds the draw among routes of equal priority, so that their order repeats. 0 draws at random.
          minimum: 0
          maximum: 4294967295
          x-default: 0
        expect:
          type: object
          description: What every route that could come first must give. Empty attributes are not checked.
          x-default: {}
          properties:
            reason:
              type: string
              maxLength: 1024
              format: line
              description: "The outcome: ok if the call is routed, or the cause of its refusal, such as no_route. Empty is ok."
              x-default: ""
            route:
              type: string
              maxLength: 1024
              format: line
              description: The route that the call must take first.
              x-refers-to: routes
              x-loose: true
              x-default: ""
            nap:
              type: string
              maxLength: 1024
              format: line
              description: Outgoing NAP.
              x-refers-to: naps
              x-default: ""
            called:
              type: string
              maxLength: 128
              format: line
              description: Outgoing called number.
              x-default: ""
            calling:
              type: string
              maxLength: 128
              format: line
              description: Outgoing calling number.
              x-default: ""
            rings_together:
              type: array
              maxItems: 1000
              description: Names of all the routes in the fork group that rings first, in any order.
              x-default: []
              items:
                type: string
                format: line
                minLength: 1
                maxLength: 1024
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties: false
    RouteRule:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: "Name of this rule. Say in it what must hold, such as: premium numbers never go out."
          default: ""
        when:
          type: object
          description: The calls that the rule is about, as they arrive. Left out, it is about all calls.
          default: {}
          properties:
            naps:
              type: array
              maxItems: 1000
              description: Incoming NAPs. Empty is all.
              default: []
              items:
                type: string
                format: name
                minLength: 1
                x-refers-to: naps
            called:
              type: string
              maxLength: 1024
              format: number-match
              description: "Called number as it arrives: empty for any, an exact number, /regex/ or plan:54324xx#."
              default: ""
            calling:
              type: string
              maxLength: 1024
              format: number-match
              description: Calling number as it arrives, in the same forms.
              default: ""
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        never:
          type: object
          description: "Forbids an outgoing attempt: none for the calls in when may fit all of these attributes."
          default: {}
          properties:
            naps:
              type: array
              maxItems: 1000
              description: Outgoing NAPs. Empty is any.
              default: []
              items:
                type: string
                format: name
                minLength: 1
                x-refers-to: naps
                x-also:
                  - Registered or DNS users
            called:
              type: string
              maxLength: 1024
              format: number-match
              description: "Called number as it is sent: empty for any, an exact number, /regex/ or plan:54324xx#."
              default: ""
            calling:
              type: string
              maxLength: 1024
              format: number-match
              description: Calling number as it is sent, in the same forms.
              default: ""
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        always:
          type: object
          description: Every outgoing attempt for the calls in when must fit all of these attributes. A refused call has no attempt, and so passes.
          default: {}
          properties:
            naps:
              type: array
              maxItems: 1000
              description: Outgoing NAPs. Empty is any.
              default: []
              items:
                type: string
                format: name
                minLength: 1
                x-refers-to: naps
                x-also:
                  - Registered or DNS users
            called:
              type: string
              maxLength: 1024
              format: number-match
              description: "Called number as it is sent: empty for any, an exact number, /regex/ or plan:54324xx#."
              default: ""
            calling:
              type: string
              maxLength: 1024
              format: number-match
              description: Calling number as it is sent, in the same forms.
              default: ""
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        minimum_naps:
          type: integer
          description: Each call in when must have attempts to at least this many NAPs, so that it has a spare. 0 asks for nothing.
          minimum: 0
          maximum: 100
          default: 0
        allow_unproven:
          type: boolean
          description: Only warn if the rule can be neither proved nor broken, as with a Ruby script.
          default: false
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties: false
    PartialRouteRule:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: "Name of this rule. Say in it what must hold, such as: premium numbers never go out."
          x-default: ""
        when:
          type: object
          description: The calls that the rule is about, as they arrive. Left out, it is about all calls.
          x-default: {}
          properties:
            naps:
              type: array
              maxItems: 1000
              description: Incoming NAPs. Empty is all.
              x-default: []
              items:
                type: string
                format: name
                minLength: 1
                x-refers-to: naps
            called:
              type: string
              maxLength: 1024
              format: number-match
              description: "Called number as it arrives: empty for any, an exact number, /regex/ or plan:54324xx#."
              x-default: ""
            calling:
              type: string
              maxLength: 1024
              format: number-match
              description: Calling number as it arrives, in the same forms.
              x-default: ""
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        never:
          type: object
          description: "Forbids an outgoing attempt: none for the calls in when may fit all of these attributes."
          x-default: {}
          properties:
            naps:
              type: array
              maxItems: 1000
              description: Outgoing NAPs. Empty is any.
              x-default: []
              items:
                type: string
                format: name
                minLength: 1
                x-refers-to: naps
                x-also:
                  - Registered or DNS users
            called:
              type: string
              maxLength: 1024
              format: number-match
              description: "Called number as it is sent: empty for any, an exact number, /regex/ or plan:54324xx#."
              x-default: ""
            calling:
              type: string
              maxLength: 1024
              format: number-match
              description: Calling number as it is sent, in the same forms.
              x-default: ""
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        always:
          type: object
          description: Every outgoing attempt for the calls in when must fit all of these attributes. A refused call has no attempt, and so passes.
          x-default: {}
          properties:
            naps:
              type: array
              maxItems: 1000
              description: Outgoing NAPs. Empty is any.
              x-default: []
              items:
                type: string
                format: name
                minLength: 1
                x-refers-to: naps
                x-also:
                  - Registered or DNS users
            called:
              type: string
              maxLength: 1024
              format: number-match
              description: "Called number as it is sent: empty for any, an exact number, /regex/ or plan:54324xx#."
              x-default: ""
            calling:
              type: string
              maxLength: 1024
              format: number-match
              description: Calling number as it is sent, in the same forms.
              x-default: ""
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        minimum_naps:
          type: integer
          description: Each call in when must have attempts to at least this many NAPs, so that it has a spare. 0 asks for nothing.
          minimum: 0
          maximum: 100
          x-default: 0
        allow_unproven:
          type: boolean
          description: Only warn if the rule can be neither proved nor broken, as with a Ruby script.
          x-default: false
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties: false
    RoutingScript:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: File name.
          default: ""
        content:
          type: string
          description: Ruby source.
          x-blob: text
          default: ""
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties: false
    PartialRoutingScript:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: File name.
          x-default: ""
        content:
          type: string
          description: Ruby source.
          x-blob: text
          x-default: ""
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties: false
    FileDatabase:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: Name of this set of files.
          default: ""
        "***meta***":
          type: object
          additionalProperties: true
        routesets_digitmaps:
          type: object
          properties:
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties:
            $ref: "#/components/schemas/PartialDigitMap"
        routesets_definitions:
          type: object
          properties:
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties:
            $ref: "#/components/schemas/PartialRoutesetDefinition"
        custom_files:
          type: object
          properties:
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties:
            $ref: "#/components/schemas/PartialCustomFile"
        rate_decks:
          type: object
          properties:
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties:
            $ref: "#/components/schemas/PartialRateDeck"
        radius_dictionaries:
          type: object
          properties:
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties:
            $ref: "#/components/schemas/PartialRADIUSDictionary"
        audio_prompts:
          type: object
          properties:
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties:
            $ref: "#/components/schemas/PartialAudioPrompt"
      additionalProperties: false
    PartialFileDatabase:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: Name of this set of files.
          x-default: ""
        "***meta***":
          type: object
          additionalProperties: true
        routesets_digitmaps:
          type: object
          properties:
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties:
            $ref: "#/components/schemas/PartialDigitMap"
        routesets_definitions:
          type: object
          properties:
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties:
            $ref: "#/components/schemas/PartialRoutesetDefinition"
        custom_files:
          type: object
          properties:
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties:
            $ref: "#/components/schemas/PartialCustomFile"
        rate_decks:
          type: object
          properties:
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties:
            $ref: "#/components/schemas/PartialRateDeck"
        radius_dictionaries:
          type: object
          properties:
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties:
            $ref: "#/components/schemas/PartialRADIUSDictionary"
        audio_prompts:
          type: object
          properties:
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties:
            $ref: "#/components/schemas/PartialAudioPrompt"
      additionalProperties: false
    DigitMap:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: File name.
          default: ""
        content:
          type: string
          description: CSV with called, calling and routeset_name.
          x-blob: text
          default: ""
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties: false
    PartialDigitMap:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: File name.
          x-default: ""
        content:
          type: string
          description: CSV with called, calling and routeset_name.
          x-blob: text
          x-default: ""
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties: false
    RoutesetDefinition:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: File name.
          default: ""
        content:
          type: string
          description: CSV with routeset_name, then route attributes.
          x-blob: text
          default: ""
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties: false
    PartialRoutesetDefinition:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: File name.
          x-default: ""
        content:
          type: string
          description: CSV with routeset_name, then route attributes.
          x-blob: text
          x-default: ""
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties: false
    CustomFile:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: File name.
          default: ""
        content:
          type: string
          description: Text for a filter or script, such as a black and white list.
          x-blob: text
          default: ""
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties: false
    PartialCustomFile:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: File name.
          x-default: ""
        content:
          type: string
          description: Text for a filter or script, such as a black and white list.
          x-blob: text
          x-default: ""
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties: false
    RateDeck:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: File name.
          default: ""
        content:
          type: string
          description: "A carrier's or customer's rates: CSV with a prefix and a rate per minute in each row."
          x-blob: text
          default: ""
        columns:
          type: object
          description: Which column of the file holds what, by the titles in its header row. Needed only where the titles leave a doubt.
          default: {}
          properties:
            prefix:
              type: string
              maxLength: 1024
              format: line
              description: Title of the column with prefixes of the called number.
              default: ""
            country_code:
              type: string
              maxLength: 1024
              format: line
              description: Title of the column with digits that go before each of the row's prefixes.
              default: ""
            rate:
              type: string
              maxLength: 1024
              format: line
              description: Title of the column with the rate per minute.
              default: ""
            destination:
              type: string
              maxLength: 1024
              format: line
              description: Title of the column with the name of the destination.
              default: ""
            effective:
              type: string
              maxLength: 1024
              format: line
              description: Title of the column that says when the rate starts.
              default: ""
            expires:
              type: string
              maxLength: 1024
              format: line
              description: Title of the column that says when the rate ends.
              default: ""
            increment:
              type: string
              maxLength: 1024
              format: line
              description: Title of the column with the billing increment in seconds, such as 60/60 or 6.
              default: ""
            minimum:
              type: string
              maxLength: 1024
              format: line
              description: Title of the column with the first increment in seconds, if that has its own.
              default: ""
            connection_fee:
              type: string
              maxLength: 1024
              format: line
              description: Title of the column with the fee for each answered call.
              default: ""
            calling_prefix:
              type: string
              maxLength: 1024
              format: line
              description: Title of the column with prefixes of the calling numbers that the rate is for.
              default: ""
            status:
              type: string
              maxLength: 1024
              format: line
              description: Title of the column that says whether the prefix is blocked or deleted.
              default: ""
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        prefix_remap:
          type: string
          maxLength: 1024
          format: number-remap
          description: Rewrites each prefix in the file to the form that routes see, such as /^00// or /^/1/.
          default: ""
        currency:
          type: string
          maxLength: 16
          format: line
          description: Currency of the rates, as a code such as USD. Empty takes it from the file.
          default: ""
        date_order:
          type: string
          enum:
            - auto
            - dmy
            - mdy
          description: How 03/04/2027 is read. auto goes by the deck's other dates, and refuses if they do not tell.
          default: auto
        time_zone:
          type: string
          maxLength: 1024
          format: time-zone
          description: Zone of the dates and times that name none.
          minLength: 1
          default: UTC
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties: false
    PartialRateDeck:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: File name.
          x-default: ""
        content:
          type: string
          description: "A carrier's or customer's rates: CSV with a prefix and a rate per minute in each row."
          x-blob: text
          x-default: ""
        columns:
          type: object
          description: Which column of the file holds what, by the titles in its header row. Needed only where the titles leave a doubt.
          x-default: {}
          properties:
            prefix:
              type: string
              maxLength: 1024
              format: line
              description: Title of the column with prefixes of the called number.
              x-default: ""
            country_code:
              type: string
              maxLength: 1024
              format: line
              description: Title of the column with digits that go before each of the row's prefixes.
              x-default: ""
            rate:
              type: string
              maxLength: 1024
              format: line
              description: Title of the column with the rate per minute.
              x-default: ""
            destination:
              type: string
              maxLength: 1024
              format: line
              description: Title of the column with the name of the destination.
              x-default: ""
            effective:
              type: string
              maxLength: 1024
              format: line
              description: Title of the column that says when the rate starts.
              x-default: ""
            expires:
              type: string
              maxLength: 1024
              format: line
              description: Title of the column that says when the rate ends.
              x-default: ""
            increment:
              type: string
              maxLength: 1024
              format: line
              description: Title of the column with the billing increment in seconds, such as 60/60 or 6.
              x-default: ""
            minimum:
              type: string
              maxLength: 1024
              format: line
              description: Title of the column with the first increment in seconds, if that has its own.
              x-default: ""
            connection_fee:
              type: string
              maxLength: 1024
              format: line
              description: Title of the column with the fee for each answered call.
              x-default: ""
            calling_prefix:
              type: string
              maxLength: 1024
              format: line
              description: Title of the column with prefixes of the calling numbers that the rate is for.
              x-default: ""
            status:
              type: string
              maxLength: 1024
              format: line
              description: Title of the column that says whether the prefix is blocked or deleted.
              x-default: ""
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        prefix_remap:
          type: string
          maxLength: 1024
          format: number-remap
          description: Rewrites each prefix in the file to the form that routes see, such as /^00// or /^/1/.
          x-default: ""
        currency:
          type: string
          maxLength: 16
          format: line
          description: Currency of the rates, as a code such as USD. Empty takes it from the file.
          x-default: ""
        date_order:
          type: string
          enum:
            - auto
            - dmy
            - mdy
          description: How 03/04/2027 is read. auto goes by the deck's other dates, and refuses if they do not tell.
          x-default: auto
        time_zone:
          type: string
          maxLength: 1024
          format: time-zone
          description: Zone of the dates and times that name none.
          minLength: 1
          x-default: UTC
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties: false
    RADIUSDictionary:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: File name.
          default: ""
        content:
          type: string
          description: Further RADIUS attributes, in the format of FreeRADIUS 3.
          x-blob: text
          default: ""
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties: false
    PartialRADIUSDictionary:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: File name.
          x-default: ""
        content:
          type: string
          description: Further RADIUS attributes, in the format of FreeRADIUS 3.
          x-blob: text
          x-default: ""
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties: false
    AudioPrompt:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: File name. A list of prompts may leave out the ending .wav.
          default: ""
        content:
          type: string
          description: "A WAV file in base64: mono or stereo, 8 to 192 kHz, with PCM, A-law or mu-law samples."
          x-blob: base64
          contentMediaType: audio/wav
          default: ""
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties: false
    PartialAudioPrompt:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: File name. A list of prompts may leave out the ending .wav.
          x-default: ""
        content:
          type: string
          description: "A WAV file in base64: mono or stereo, 8 to 192 kHz, with PCM, A-law or mu-law samples."
          x-blob: base64
          contentMediaType: audio/wav
          x-default: ""
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties: false
    DNSGroup:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: Name of this group.
          default: ""
        servers:
          type: array
          maxItems: 8
          description: DNS servers, as address or address:port, in the order that they are tried.
          default: []
          items:
            type: string
            format: host-port
            minLength: 1
            maxLength: 1024
        timeout:
          type: string
          maxLength: 1024
          format: duration
          description: How long a server has to answer one query.
          minLength: 1
          x-between:
            - 10 milliseconds
            - 30 seconds
          default: 1 second
        attempts:
          type: integer
          description: Times that each server is asked before a query counts as timed out.
          minimum: 1
          maximum: 5
          default: 2
        cache_for:
          type: string
          maxLength: 1024
          format: duration
          description: An answer is kept for its TTL, but no longer than this.
          minLength: 1
          x-between:
            - 0 seconds
            - 7 days
          default: 1 hour
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties: false
    PartialDNSGroup:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: Name of this group.
          x-default: ""
        servers:
          type: array
          maxItems: 8
          description: DNS servers, as address or address:port, in the order that they are tried.
          x-default: []
          items:
            type: string
            format: host-port
            minLength: 1
            maxLength: 1024
        timeout:
          type: string
          maxLength: 1024
          format: duration
          description: How long a server has to answer one query.
          minLength: 1
          x-between:
            - 10 milliseconds
            - 30 seconds
          x-default: 1 second
        attempts:
          type: integer
          description: Times that each server is asked before a query counts as timed out.
          minimum: 1
          maximum: 5
          x-default: 2
        cache_for:
          type: string
          maxLength: 1024
          format: duration
          description: An answer is kept for its TTL, but no longer than this.
          minLength: 1
          x-between:
            - 0 seconds
            - 7 days
          x-default: 1 hour
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties: false
    NumberRegistry:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: Name of this registry.
          default: ""
        enabled:
          type: boolean
          description: A disabled registry answers nothing.
          default: true
        domain:
          type: string
          maxLength: 1024
          format: host
          description: The DNS zone that it answers for.
          minLength: 1
          default: e164.arpa
        dns_address:
          type: string
          maxLength: 1024
          format: address
          description: Local address for DNS queries.
          minLength: 1
          default: 127.0.0.1
        dns_port:
          type: integer
          description: Port for DNS queries, over UDP and TCP. 0 answers none.
          minimum: 0
          maximum: 65535
          default: 0
        ttl:
          type: string
          maxLength: 1024
          format: duration
          description: How long a client may keep a DNS answer.
          minLength: 1
          x-between:
            - 0 seconds
            - 7 days
          default: 5 minutes
        sip_transport_servers:
          type: array
          maxItems: 1000
          description: Transport servers on which every INVITE is a query, answered with 302 or 404. They take no calls.
          default: []
          items:
            type: string
            format: name
            minLength: 1
            x-refers-to: sip_stacks/*/sip_transport_servers
        clients:
          type: array
          maxItems: 1000
          description: Addresses and CIDR ranges that may query this registry. Others are refused.
          default:
            - 127.0.0.0/8
            - ::1
          items:
            type: string
            format: cidr
            minLength: 1
            maxLength: 1024
        lists:
          type: array
          maxItems: 100
          description: The files of numbers that it answers from. Of those that a client may see and that have the number, the one whose type comes first answers.
          default: []
          items:
            type: object
            properties:
              file:
                type: string
                maxLength: 1024
                format: line
                description: A CSV file with the column number, and any of spid (service provider), rn (routing number), host and metadata.
                x-refers-to: file_dbs/*/custom_files
                default: ""
              type:
                type: string
                enum:
                  - white_list
                  - authoritative
                  - portability
                  - number_block
                description: The kind of list. When several have a number, white_list wins, then authoritative, portability and number_block.
                default: portability
              clients:
                type: array
                maxItems: 1000
                description: Makes the list private to these clients. Empty is all of the registry's.
                default: []
                items:
                  type: string
                  format: cidr
                  minLength: 1
                  maxLength: 1024
              "***meta***":
                type: object
                additionalProperties: true
            additionalProperties: false
        require_spid:
          type: boolean
          description: Make validation refuse a number that has no service provider id (spid).
          default: false
        client_policies:
          type: array
          maxItems: 1000
          description: Policies that change or limit the answers to some clients. The first that has a client's address applies.
          default: []
          items:
            type: object
            properties:
              name:
                type: string
                maxLength: 1024
                format: line
                description: The name under which the registry's status counts these clients' queries. Empty counts them by address.
                default: ""
              clients:
                type: array
                maxItems: 1000
                description: Addresses and CIDR ranges of the clients that it applies to. Empty is all of the registry's clients.
                default: []
                items:
                  type: string
                  format: cidr
                  minLength: 1
                  maxLength: 1024
              spid_map:
                type: array
                maxItems: 1000
                description: Service provider ids (SPIDs) and operating company numbers (OCNs) that these clients know by another SPID.
                default: []
                items:
                  type: object
                  properties:
                    from:
                      type: array
                      maxItems: 1000
                      description: The SPIDs or OCNs to replace, as the registry's files have them.
                      default: []
                      items:
                        type: string
                        format: token
                        minLength: 1
                        maxLength: 1024
                    to:
                      type: string
                      maxLength: 1024
                      format: token
                      description: The SPID that the answer has in their place.
                      minLength: 1
                      default: ""
                    "***meta***":
                      type: object
                      additionalProperties: true
                  additionalProperties: false
              spids:
                type: array
                maxItems: 1000
                description: Only numbers whose SPID, once mapped, is among these are found. Empty is all.
                default: []
                items:
                  type: string
                  format: token
                  minLength: 1
                  maxLength: 1024
              metadata:
                type: array
                maxItems: 32
                description: The names in a number's metadata that these clients are told.
                default: []
                items:
                  type: string
                  format: token
                  minLength: 1
                  maxLength: 1024
              "***meta***":
                type: object
                additionalProperties: true
            additionalProperties: false
        mailto:
          type: array
          maxItems: 1000
          description: Hosts for messages, which add a mailto URI to an answer. The first that fits applies.
          default: []
          items:
            type: object
            properties:
              spid:
                type: string
                maxLength: 1024
                format: token
                description: The SPID of the answer, once mapped.
                minLength: 1
                default: ""
              rn:
                type: string
                maxLength: 1024
                format: line
                description: Only for numbers with this routing number. Empty is any.
                default: ""
              host:
                type: string
                maxLength: 128
                format: host
                description: Host of the mailto URI.
                minLength: 1
                default: ""
              clients:
                type: array
                maxItems: 1000
                description: Only for these clients. Empty is all of the registry's.
                default: []
                items:
                  type: string
                  format: cidr
                  minLength: 1
                  maxLength: 1024
              "***meta***":
                type: object
                additionalProperties: true
            additionalProperties: false
        mailto_service:
          type: string
          enum:
            - E2U+mms:mailto
            - E2U+mms:mailto+sms:mailto
          description: The service field of the NAPTR records that hold a mailto URI.
          default: E2U+mms:mailto
        "***meta***":
          type: object
          additionalProperties: true
        registry_numbers:
          type: object
          properties:
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties:
            $ref: "#/components/schemas/PartialRegistryNumber"
      additionalProperties: false
    PartialNumberRegistry:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: Name of this registry.
          x-default: ""
        enabled:
          type: boolean
          description: A disabled registry answers nothing.
          x-default: true
        domain:
          type: string
          maxLength: 1024
          format: host
          description: The DNS zone that it answers for.
          minLength: 1
          x-default: e164.arpa
        dns_address:
          type: string
          maxLength: 1024
          format: address
          description: Local address for DNS queries.
          minLength: 1
          x-default: 127.0.0.1
        dns_port:
          type: integer
          description: Port for DNS queries, over UDP and TCP. 0 answers none.
          minimum: 0
          maximum: 65535
          x-default: 0
        ttl:
          type: string
          maxLength: 1024
          format: duration
          description: How long a client may keep a DNS answer.
          minLength: 1
          x-between:
            - 0 seconds
            - 7 days
          x-default: 5 minutes
        sip_transport_servers:
          type: array
          maxItems: 1000
          description: Transport servers on which every INVITE is a query, answered with 302 or 404. They take no calls.
          x-default: []
          items:
            type: string
            format: name
            minLength: 1
            x-refers-to: sip_stacks/*/sip_transport_servers
        clients:
          type: array
          maxItems: 1000
          description: Addresses and CIDR ranges that may query this registry. Others are refused.
          x-default:
            - 127.0.0.0/8
            - ::1
          items:
            type: string
            format: cidr
            minLength: 1
            maxLength: 1024
        lists:
          type: array
          maxItems: 100
          description: The files of numbers that it answers from. Of those that a client may see and that have the number, the one whose type comes first answers.
          x-default: []
          items:
            type: object
            properties:
              file:
                type: string
                maxLength: 1024
                format: line
                description: A CSV file with the column number, and any of spid (service provider), rn (routing number), host and metadata.
                x-refers-to: file_dbs/*/custom_files
                x-default: ""
              type:
                type: string
                enum:
                  - white_list
                  - authoritative
                  - portability
                  - number_block
                description: The kind of list. When several have a number, white_list wins, then authoritative, portability and number_block.
                x-default: portability
              clients:
                type: array
                maxItems: 1000
                description: Makes the list private to these clients. Empty is all of the registry's.
                x-default: []
                items:
                  type: string
                  format: cidr
                  minLength: 1
                  maxLength: 1024
              "***meta***":
                type: object
                additionalProperties: true
            additionalProperties: false
        require_spid:
          type: boolean
          description: Make validation refuse a number that has no service provider id (spid).
          x-default: false
        client_policies:
          type: array
          maxItems: 1000
          description: Policies that change or limit the answers to some clients. The first that has a client's address applies.
          x-default: []
          items:
            type: object
            properties:
              name:
                type: string
                maxLength: 1024
                format: line
                description: The name under which the registry's status counts these clients' queries. Empty counts them by address.
                x-default: ""
              clients:
                type: array
                maxItems: 1000
                description: Addresses and CIDR ranges of the clients that it applies to. Empty is all of the registry's clients.
                x-default: []
                items:
                  type: string
                  format: cidr
                  minLength: 1
                  maxLength: 1024
              spid_map:
                type: array
                maxItems: 1000
                description: Service provider ids (SPIDs) and operating company numbers (OCNs) that these clients know by another SPID.
                x-default: []
                items:
                  type: object
                  properties:
                    from:
                      type: array
                      maxItems: 1000
                      description: The SPIDs or OCNs to replace, as the registry's files have them.
                      x-default: []
                      items:
                        type: string
                        format: token
                        minLength: 1
                        maxLength: 1024
                    to:
                      type: string
                      maxLength: 1024
                      format: token
                      description: The SPID that the answer has in their place.
                      minLength: 1
                      x-default: ""
                    "***meta***":
                      type: object
                      additionalProperties: true
                  additionalProperties: false
              spids:
                type: array
                maxItems: 1000
                description: Only numbers whose SPID, once mapped, is among these are found. Empty is all.
                x-default: []
                items:
                  type: string
                  format: token
                  minLength: 1
                  maxLength: 1024
              metadata:
                type: array
                maxItems: 32
                description: The names in a number's metadata that these clients are told.
                x-default: []
                items:
                  type: string
                  format: token
                  minLength: 1
                  maxLength: 1024
              "***meta***":
                type: object
                additionalProperties: true
            additionalProperties: false
        mailto:
          type: array
          maxItems: 1000
          description: Hosts for messages, which add a mailto URI to an answer. The first that fits applies.
          x-default: []
          items:
            type: object
            properties:
              spid:
                type: string
                maxLength: 1024
                format: token
                description: The SPID of the answer, once mapped.
                minLength: 1
                x-default: ""
              rn:
                type: string
                maxLength: 1024
                format: line
                description: Only for numbers with this routing number. Empty is any.
                x-default: ""
              host:
                type: string
                maxLength: 128
                format: host
                description: Host of the mailto URI.
                minLength: 1
                x-default: ""
              clients:
                type: array
                maxItems: 1000
                description: Only for these clients. Empty is all of the registry's.
                x-default: []
                items:
                  type: string
                  format: cidr
                  minLength: 1
                  maxLength: 1024
              "***meta***":
                type: object
                additionalProperties: true
            additionalProperties: false
        mailto_service:
          type: string
          enum:
            - E2U+mms:mailto
            - E2U+mms:mailto+sms:mailto
          description: The service field of the NAPTR records that hold a mailto URI.
          x-default: E2U+mms:mailto
        "***meta***":
          type: object
          additionalProperties: true
        registry_numbers:
          type: object
          properties:
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties:
            $ref: "#/components/schemas/PartialRegistryNumber"
      additionalProperties: false
    RegistryNumber:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: One whole number, in digits. It takes the place of its row in the file, or is added.
          default: ""
        file:
          type: string
          maxLength: 1024
          format: line
          description: The file of the list that it changes. It may be empty if there is only one.
          x-refers-to: file_dbs/*/custom_files
          default: ""
        spid:
          type: string
          maxLength: 1024
          format: line
          description: Id of the number's service provider.
          default: ""
        rn:
          type: string
          maxLength: 1024
          format: line
          description: Its routing number, if it is ported.
          default: ""
        host:
          type: string
          maxLength: 1024
          format: line
          description: With a host, the answer is a SIP URI at that host. Empty gives a tel URI.
          default: ""
        metadata:
          type: string
          maxLength: 1024
          format: line
          description: Further facts that client_policies may let a client see, such as status=active;tariff=prepaid.
          default: ""
        removed:
          type: boolean
          description: Take this number out of the list, even if the file has it.
          default: false
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties: false
    PartialRegistryNumber:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: One whole number, in digits. It takes the place of its row in the file, or is added.
          x-default: ""
        file:
          type: string
          maxLength: 1024
          format: line
          description: The file of the list that it changes. It may be empty if there is only one.
          x-refers-to: file_dbs/*/custom_files
          x-default: ""
        spid:
          type: string
          maxLength: 1024
          format: line
          description: Id of the number's service provider.
          x-default: ""
        rn:
          type: string
          maxLength: 1024
          format: line
          description: Its routing number, if it is ported.
          x-default: ""
        host:
          type: string
          maxLength: 1024
          format: line
          description: With a host, the answer is a SIP URI at that host. Empty gives a tel URI.
          x-default: ""
        metadata:
          type: string
          maxLength: 1024
          format: line
          description: Further facts that client_policies may let a client see, such as status=active;tariff=prepaid.
          x-default: ""
        removed:
          type: boolean
          description: Take this number out of the list, even if the file has it.
          x-default: false
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties: false
    RADIUSClient:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: Always radius_client.
          default: ""
        nas_identifier:
          type: string
          maxLength: 253
          format: line
          description: NAS-Identifier of every request. Empty is the name of the system.
          default: ""
        source_address:
          type: string
          maxLength: 1024
          format: address
          description: Local address to send from, and NAS-IP-Address. Empty lets the machine choose.
          default: ""
        user_password:
          type: string
          maxLength: 128
          format: line
          description: User-Password of an Access-Request. Empty repeats its User-Name.
          x-secret: kept
          x-sent-to:
            - radius_servers/*/address
            - radius_servers/*/port
          default: ""
        timeout:
          type: string
          maxLength: 1024
          format: duration
          description: How long a server has to answer one packet.
          minLength: 1
          x-between:
            - 10 milliseconds
            - 30 seconds
          default: 1 second
        attempts:
          type: integer
          description: Packets sent to one server before the next is tried.
          minimum: 1
          maximum: 10
          default: 3
        polling_interval:
          type: string
          maxLength: 1024
          format: duration
          description: Time between Status-Server polls. A server that is not polled is passed over for this long after it fails.
          minLength: 1
          x-between:
            - 100 milliseconds
            - 1 hour
          default: 10 seconds
        interim_interval:
          type: string
          maxLength: 1024
          format: duration
          description: Time between a leg's Interim-Updates. With 0, only an Access-Accept asks for them.
          minLength: 1
          x-between:
            - 0 seconds
            - 1 day
          default: 0 seconds
        time_zone:
          type: string
          maxLength: 1024
          format: time-zone
          description: Zone of the times that accounting sends as text, such as Europe/Paris.
          minLength: 1
          default: UTC
        time_format:
          type: string
          maxLength: 100
          format: line
          description: "How accounting writes times as text: a strftime pattern, where @m is milliseconds. Empty is that of Cisco gateways."
          default: ""
        spool_megabytes:
          type: integer
          description: MiB of disk for accounting records that wait for a server. The rest become text records.
          minimum: 1
          maximum: 4096
          default: 1024
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties: false
    PartialRADIUSClient:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: Always radius_client.
          x-default: ""
        nas_identifier:
          type: string
          maxLength: 253
          format: line
          description: NAS-Identifier of every request. Empty is the name of the system.
          x-default: ""
        source_address:
          type: string
          maxLength: 1024
          format: address
          description: Local address to send from, and NAS-IP-Address. Empty lets the machine choose.
          x-default: ""
        user_password:
          type: string
          maxLength: 128
          format: line
          description: User-Password of an Access-Request. Empty repeats its User-Name.
          x-secret: kept
          x-sent-to:
            - radius_servers/*/address
            - radius_servers/*/port
          x-default: ""
        timeout:
          type: string
          maxLength: 1024
          format: duration
          description: How long a server has to answer one packet.
          minLength: 1
          x-between:
            - 10 milliseconds
            - 30 seconds
          x-default: 1 second
        attempts:
          type: integer
          description: Packets sent to one server before the next is tried.
          minimum: 1
          maximum: 10
          x-default: 3
        polling_interval:
          type: string
          maxLength: 1024
          format: duration
          description: Time between Status-Server polls. A server that is not polled is passed over for this long after it fails.
          minLength: 1
          x-between:
            - 100 milliseconds
            - 1 hour
          x-default: 10 seconds
        interim_interval:
          type: string
          maxLength: 1024
          format: duration
          description: Time between a leg's Interim-Updates. With 0, only an Access-Accept asks for them.
          minLength: 1
          x-between:
            - 0 seconds
            - 1 day
          x-default: 0 seconds
        time_zone:
          type: string
          maxLength: 1024
          format: time-zone
          description: Zone of the times that accounting sends as text, such as Europe/Paris.
          minLength: 1
          x-default: UTC
        time_format:
          type: string
          maxLength: 100
          format: line
          description: "How accounting writes times as text: a strftime pattern, where @m is milliseconds. Empty is that of Cisco gateways."
          x-default: ""
        spool_megabytes:
          type: integer
          description: MiB of disk for accounting records that wait for a server. The rest become text records.
          minimum: 1
          maximum: 4096
          x-default: 1024
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties: false
    RADIUSServer:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: Name of this server.
          default: ""
        enabled:
          type: boolean
          description: A disabled server gets no packets.
          default: true
        address:
          type: string
          maxLength: 1024
          format: address
          description: The server's IPv4 or IPv6 address.
          default: ""
        port:
          type: integer
          description: The server's UDP port. 0 is 1812 for authorization and 1813 for accounting.
          minimum: 0
          maximum: 65535
          default: 0
        server_type:
          type: string
          enum:
            - Authorization
            - Accounting
          description: Whether the server authorizes calls, or takes their accounting records.
          default: Authorization
        secret:
          type: string
          maxLength: 1024
          format: line
          description: The secret shared with this server.
          x-secret: kept
          x-sent-to:
            - address
            - port
          default: ""
        priority:
          type: integer
          description: Among servers of one type, lower is tried first. Equals go by name.
          minimum: 0
          maximum: 1000
          default: 0
        associated_server:
          type: string
          maxLength: 1024
          format: line
          description: The server of the other server_type that is the same RADIUS daemon. The two fail over together.
          x-refers-to: radius_servers
          default: ""
        use_polling:
          type: boolean
          description: Poll this server with Status-Server packets (RFC 5997).
          default: false
        require_message_authenticator:
          type: boolean
          description: Discard replies to an Access-Request that lack Message-Authenticator, since they can be forged.
          default: true
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties: false
    PartialRADIUSServer:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: Name of this server.
          x-default: ""
        enabled:
          type: boolean
          description: A disabled server gets no packets.
          x-default: true
        address:
          type: string
          maxLength: 1024
          format: address
          description: The server's IPv4 or IPv6 address.
          x-default: ""
        port:
          type: integer
          description: The server's UDP port. 0 is 1812 for authorization and 1813 for accounting.
          minimum: 0
          maximum: 65535
          x-default: 0
        server_type:
          type: string
          enum:
            - Authorization
            - Accounting
          description: Whether the server authorizes calls, or takes their accounting records.
          x-default: Authorization
        secret:
          type: string
          maxLength: 1024
          format: line
          description: The secret shared with this server.
          x-secret: kept
          x-sent-to:
            - address
            - port
          x-default: ""
        priority:
          type: integer
          description: Among servers of one type, lower is tried first. Equals go by name.
          minimum: 0
          maximum: 1000
          x-default: 0
        associated_server:
          type: string
          maxLength: 1024
          format: line
          description: The server of the other server_type that is the same RADIUS daemon. The two fail over together.
          x-refers-to: radius_servers
          x-default: ""
        use_polling:
          type: boolean
          description: Poll this server with Status-Server packets (RFC 5997).
          x-default: false
        require_message_authenticator:
          type: boolean
          description: Discard replies to an Access-Request that lack Message-Authenticator, since they can be forged.
          x-default: true
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties: false
    H248Stack:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: Always gateway_h248.
          default: ""
        enabled:
          type: boolean
          description: "Let a media gateway controller drive these NAPs. The runtime ignores this: there is no H.248 stack."
          x-inert: there is no H.248 stack
          default: false
        naps:
          type: array
          maxItems: 1000
          description: "NAPs under H.248 control. The runtime ignores this: there is no H.248 stack."
          x-inert: there is no H.248 stack
          default: []
          items:
            type: string
            format: name
            x-refers-to: naps
        local_ip_address:
          type: string
          maxLength: 1024
          format: address
          description: "Address to listen on. The runtime ignores this: there is no H.248 stack."
          x-inert: there is no H.248 stack
          default: ""
        public_ip_address:
          type: string
          maxLength: 1024
          format: address
          description: "Address that the controller sees. The runtime ignores this: there is no H.248 stack."
          x-inert: there is no H.248 stack
          default: ""
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties: false
    PartialH248Stack:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: Always gateway_h248.
          x-default: ""
        enabled:
          type: boolean
          description: "Let a media gateway controller drive these NAPs. The runtime ignores this: there is no H.248 stack."
          x-inert: there is no H.248 stack
          x-default: false
        naps:
          type: array
          maxItems: 1000
          description: "NAPs under H.248 control. The runtime ignores this: there is no H.248 stack."
          x-inert: there is no H.248 stack
          x-default: []
          items:
            type: string
            format: name
            x-refers-to: naps
        local_ip_address:
          type: string
          maxLength: 1024
          format: address
          description: "Address to listen on. The runtime ignores this: there is no H.248 stack."
          x-inert: there is no H.248 stack
          x-default: ""
        public_ip_address:
          type: string
          maxLength: 1024
          format: address
          description: "Address that the controller sees. The runtime ignores this: there is no H.248 stack."
          x-inert: there is no H.248 stack
          x-default: ""
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties: false
    System:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: Name of this system, as given by --system.
          default: ""
        target_configuration:
          type: string
          maxLength: 1024
          format: line
          description: Write a configuration's name here to activate it.
          x-refers-to: /configurations
          default: ""
        active_configuration:
          type: string
          maxLength: 1024
          format: line
          description: The configuration that new calls use.
          x-refers-to: /configurations
          readOnly: true
          default: ""
        listeners:
          type: array
          maxItems: 1000
          description: Where this system listens, in place of what a configuration's transport servers say. It applies from the next activation.
          default: []
          items:
            type: object
            properties:
              transport_server:
                type: string
                maxLength: 1024
                format: name
                description: Name of the transport server.
                minLength: 1
                default: ""
              address:
                type: string
                maxLength: 1024
                format: address
                description: Local address. Empty keeps the configuration's.
                default: ""
              port:
                type: integer
                description: Local port. 0 keeps the configuration's.
                minimum: 0
                maximum: 65535
                default: 0
              advertised_address:
                type: string
                maxLength: 1024
                format: host-port
                description: Host or host:port for Via and Contact. Empty keeps the configuration's.
                default: ""
              "***meta***":
                type: object
                additionalProperties: true
            additionalProperties: false
        allowed_addresses:
          type: array
          maxItems: 1000
          description: Addresses and CIDR ranges that may use this system's API. Empty allows all.
          default: []
          items:
            type: string
            format: cidr
            minLength: 1
            maxLength: 1024
        trusted_proxies:
          type: array
          maxItems: 1000
          description: Addresses and CIDR ranges whose X-Forwarded-For and X-Forwarded-Proto are believed.
          default: []
          items:
            type: string
            format: cidr
            minLength: 1
            maxLength: 1024
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties: false
    PartialSystem:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: Name of this system, as given by --system.
          x-default: ""
        target_configuration:
          type: string
          maxLength: 1024
          format: line
          description: Write a configuration's name here to activate it.
          x-refers-to: /configurations
          x-default: ""
        active_configuration:
          type: string
          maxLength: 1024
          format: line
          description: The configuration that new calls use.
          x-refers-to: /configurations
          readOnly: true
          x-default: ""
        listeners:
          type: array
          maxItems: 1000
          description: Where this system listens, in place of what a configuration's transport servers say. It applies from the next activation.
          x-default: []
          items:
            type: object
            properties:
              transport_server:
                type: string
                maxLength: 1024
                format: name
                description: Name of the transport server.
                minLength: 1
                x-default: ""
              address:
                type: string
                maxLength: 1024
                format: address
                description: Local address. Empty keeps the configuration's.
                x-default: ""
              port:
                type: integer
                description: Local port. 0 keeps the configuration's.
                minimum: 0
                maximum: 65535
                x-default: 0
              advertised_address:
                type: string
                maxLength: 1024
                format: host-port
                description: Host or host:port for Via and Contact. Empty keeps the configuration's.
                x-default: ""
              "***meta***":
                type: object
                additionalProperties: true
            additionalProperties: false
        allowed_addresses:
          type: array
          maxItems: 1000
          description: Addresses and CIDR ranges that may use this system's API. Empty allows all.
          x-default: []
          items:
            type: string
            format: cidr
            minLength: 1
            maxLength: 1024
        trusted_proxies:
          type: array
          maxItems: 1000
          description: Addresses and CIDR ranges whose X-Forwarded-For and X-Forwarded-Proto are believed.
          x-default: []
          items:
            type: string
            format: cidr
            minLength: 1
            maxLength: 1024
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties: false
    AutomaticUpdate:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: Name of this update. Revisions and the audit log show it as update:NAME.
          default: ""
        enabled:
          type: boolean
          description: Fetch new versions, and activate them. While this is false, an apply sets the update's file like any other.
          default: true
        url:
          type: string
          maxLength: 4096
          format: url
          description: The http or https URL to fetch. Credentials go in user and password, or in authorization.
          default: ""
        configuration:
          type: string
          maxLength: 1024
          format: line
          description: The configuration to update, on each system that runs it.
          x-refers-to: /configurations
          default: ""
        kind:
          type: string
          enum:
            - list
            - digit_map
            - rate_deck
            - source
          description: What the URL holds. A source is the whole configuration, as one YAML or JSON file.
          default: list
        file:
          type: string
          maxLength: 1024
          format: name
          description: Name of the list, digit map or rate deck whose content is replaced. It must be active already.
          default: ""
        sheet:
          type: string
          maxLength: 1024
          format: line
          description: The sheet to read, if the URL holds a workbook with data in several.
          default: ""
        user_group:
          type: string
          maxLength: 1024
          format: line
          description: Group whose rights the fetched content has. They may not exceed yours.
          x-refers-to: /user_groups
          default: ""
        interval:
          type: string
          maxLength: 1024
          format: duration
          description: Fetch this often, such as 15 minutes. With neither this nor daily_at, it runs only on request.
          x-between:
            - 1 minute
            - 366 days
          default: ""
        daily_at:
          type: string
          maxLength: 1024
          format: line
          description: Fetch each day at this time in the gateway's time_zone, such as 03:30.
          default: ""
        user:
          type: string
          maxLength: 1024
          format: line
          description: User name for HTTP Basic authentication.
          default: ""
        password:
          type: string
          maxLength: 1024
          format: line
          description: Password for HTTP Basic authentication.
          x-secret: kept
          x-sent-to:
            - url
            - trusted_certificates
          default: ""
        authorization:
          type: string
          maxLength: 8192
          format: line
          description: The whole value of the header that authenticates, such as Bearer TOKEN.
          x-secret: kept
          x-sent-to:
            - url
            - trusted_certificates
          default: ""
        authorization_header:
          type: string
          maxLength: 1024
          format: token
          description: The header that carries authorization, such as X-API-Key.
          minLength: 1
          default: Authorization
        trusted_certificates:
          type: string
          maxLength: 65536
          description: PEM certificates to trust for HTTPS, in place of the public authorities.
          x-public-pem: true
          default: ""
        timeout:
          type: string
          maxLength: 1024
          format: duration
          description: The longest that a whole download may take.
          minLength: 1
          x-between:
            - 1 second
            - 10 minutes
          default: 1 minute
        maximum_size:
          type: integer
          description: The largest file in MiB, both as it is sent and once gzip is undone.
          minimum: 1
          maximum: 128
          default: 32
        maximum_shrink_percent:
          type: integer
          description: Refuse a version that has lost more than this share of its entries.
          minimum: 0
          maximum: 100
          default: 20
        canary:
          type: object
          description: Try each new version on a share of calls first.
          default: {}
          properties:
            percent:
              type: integer
              description: The share of new calls that a new version gets at first. 0 is no canary.
              minimum: 0
              maximum: 100
              default: 0
            duration:
              type: string
              maxLength: 1024
              format: duration
              description: The canary is promoted to all calls after this long, unless it was worse.
              minLength: 1
              x-between:
                - 1 second
                - 7 days
              default: 10 minutes
            if_too_few_calls:
              type: string
              enum:
                - promote
                - revert
              description: What becomes of the canary if there were too few calls to judge.
              default: promote
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties: false
    PartialAutomaticUpdate:
      type: object
      properties:
        name:
          type: string
          maxLength: 1024
          format: name
          description: Name of this update. Revisions and the audit log show it as update:NAME.
          x-default: ""
        enabled:
          type: boolean
          description: Fetch new versions, and activate them. While this is false, an apply sets the update's file like any other.
          x-default: true
        url:
          type: string
          maxLength: 4096
          format: url
          description: The http or https URL to fetch. Credentials go in user and password, or in authorization.
          x-default: ""
        configuration:
          type: string
          maxLength: 1024
          format: line
          description: The configuration to update, on each system that runs it.
          x-refers-to: /configurations
          x-default: ""
        kind:
          type: string
          enum:
            - list
            - digit_map
            - rate_deck
            - source
          description: What the URL holds. A source is the whole configuration, as one YAML or JSON file.
          x-default: list
        file:
          type: string
          maxLength: 1024
          format: name
          description: Name of the list, digit map or rate deck whose content is replaced. It must be active already.
          x-default: ""
        sheet:
          type: string
          maxLength: 1024
          format: line
          description: The sheet to read, if the URL holds a workbook with data in several.
          x-default: ""
        user_group:
          type: string
          maxLength: 1024
          format: line
          description: Group whose rights the fetched content has. They may not exceed yours.
          x-refers-to: /user_groups
          x-default: ""
        interval:
          type: string
          maxLength: 1024
          format: duration
          description: Fetch this often, such as 15 minutes. With neither this nor daily_at, it runs only on request.
          x-between:
            - 1 minute
            - 366 days
          x-default: ""
        daily_at:
          type: string
          maxLength: 1024
          format: line
          description: Fetch each day at this time in the gateway's time_zone, such as 03:30.
          x-default: ""
        user:
          type: string
          maxLength: 1024
          format: line
          description: User name for HTTP Basic authentication.
          x-default: ""
        password:
          type: string
          maxLength: 1024
          format: line
          description: Password for HTTP Basic authentication.
          x-secret: kept
          x-sent-to:
            - url
            - trusted_certificates
          x-default: ""
        authorization:
          type: string
          maxLength: 8192
          format: line
          description: The whole value of the header that authenticates, such as Bearer TOKEN.
          x-secret: kept
          x-sent-to:
            - url
            - trusted_certificates
          x-default: ""
        authorization_header:
          type: string
          maxLength: 1024
          format: token
          description: The header that carries authorization, such as X-API-Key.
          minLength: 1
          x-default: Authorization
        trusted_certificates:
          type: string
          maxLength: 65536
          description: PEM certificates to trust for HTTPS, in place of the public authorities.
          x-public-pem: true
          x-default: ""
        timeout:
          type: string
          maxLength: 1024
          format: duration
          description: The longest that a whole download may take.
          minLength: 1
          x-between:
            - 1 second
            - 10 minutes
          x-default: 1 minute
        maximum_size:
          type: integer
          description: The largest file in MiB, both as it is sent and once gzip is undone.
          minimum: 1
          maximum: 128
          x-default: 32
        maximum_shrink_percent:
          type: integer
          description: Refuse a version that has lost more than this share of its entries.
          minimum: 0
          maximum: 100
          x-default: 20
        canary:
          type: object
          description: Try each new version on a share of calls first.
          x-default: {}
          properties:
            percent:
              type: integer
              description: The share of new calls that a new version gets at first. 0 is no canary.
              minimum: 0
              maximum: 100
              x-default: 0
            duration:
              type: string
              maxLength: 1024
              format: duration
              description: The canary is promoted to all calls after this long, unless it was worse.
              minLength: 1
              x-between:
                - 1 second
                - 7 days
              x-default: 10 minutes
            if_too_few_calls:
              type: string
              enum:
                - promote
                - revert
              description: What becomes of the canary if there were too few calls to judge.
              x-default: promote
            "***meta***":
              type: object
              additionalProperties: true
          additionalProperties: false
        "***meta***":
          type: object
          additionalProperties: true
      additionalProperties: false
  parameters:
    recursive:
      name: recursive
      in: query
      description: yes expands collections at every depth. A write is always as deep as its body.
      schema:
        type: string
    documentation:
      name: documentation
      in: query
      description: yes describes the attributes instead. The reply then has the schema Documentation.
      schema:
        type: string
    limit:
      name: limit
      in: query
      description: Return at most this many members. X-Total-Count has the number of all.
      schema:
        type:
          - integer
          - string
    offset:
      name: offset
      in: query
      description: Skip this many members, in order of name.
      schema:
        type:
          - integer
          - string
    filter:
      name: filter
      in: query
      description: Only members whose name or attributes contain this text, in any case.
      schema:
        type: string
    called:
      name: called
      in: query
      description: Only routes that a call to this number would try, from any NAP and any caller.
      schema:
        type: string
    sort:
      name: sort
      in: query
      description: The attribute to order by, such as custom_attributes.priority. A leading - reverses it.
      schema:
        type: string
    format:
      name: format
      in: query
      description: json or, for routes, csv. The reply is then text/csv.
      schema:
        type: string
    strict:
      name: strict
      in: query
      description: no skips unknown attributes with a warning.
      schema:
        type: string
    untyped:
      name: untyped
      in: query
      description: "yes reads JSON as YAML is read: the schema decides what is text and what a number."
      schema:
        type: string
    replace:
      name: replace
      in: query
      description: "yes makes the body the whole truth: what it omits is deleted or returns to its default."
      schema:
        type: string
    copy_from:
      name: copy_from
      in: query
      description: Start from a copy of this member, secrets included.
      schema:
        type: string
    dry_run:
      name: dry_run
      in: query
      description: yes checks the write and counts what it would change, and writes nothing.
      schema:
        type: string
    sheet:
      name: sheet
      in: query
      description: The sheet to read, if the body is an .xlsx workbook with data in several.
      schema:
        type: string
    If-Match:
      name: If-Match
      in: header
      description: An ETag. The request fails with 412 if what it addresses has changed since.
      schema:
        type: string
    If-None-Match:
      name: If-None-Match
      in: header
      description: An ETag, to get 304 from a GET if nothing has changed; or *, to write only what does not exist.
      schema:
        type: string
  responses:
    Done:
      description: Done, and durable.
      content:
        application/json:
          schema:
            type: object
            required:
              - message
            properties:
              message:
                type: string
              added:
                type: integer
              changed:
                type: integer
              deleted:
                type: integer
              dry_run:
                type: boolean
              file:
                type: object
                required: []
                properties:
                  problem:
                    type: string
                  prefixes:
                    type: integer
                  rows:
                    type: object
                    required:
                      - added
                      - changed
                      - deleted
                    properties:
                      added:
                        type: integer
                      changed:
                        type: integer
                      deleted:
                        type: integer
                  rates:
                    type: object
                    required:
                      - new
                      - removed
                      - dearer
                      - cheaper
                      - largest_rises
                    properties:
                      new:
                        type: integer
                      removed:
                        type: integer
                      dearer:
                        type: integer
                      cheaper:
                        type: integer
                      largest_rises:
                        type: array
                        items:
                          type: object
                          required:
                            - prefix
                            - destination
                            - before
                            - after
                          properties:
                            prefix:
                              type: string
                            destination:
                              type: string
                            before:
                              type: string
                            after:
                              type: string
                            calling_prefix:
                              type: string
                            effective:
                              type: string
                  warnings:
                    type: array
                    items:
                      type: string
              warnings:
                type: array
                items:
                  type: object
                  required:
                    - path
                    - message
                  properties:
                    path:
                      type: string
                    message:
                      type: string
                    example:
                      type: object
    Failure:
      description: Nothing was changed.
      content:
        application/json:
          schema:
            type: object
            required:
              - message
              - errors
            properties:
              message:
                type: string
              errors:
                type: array
                items:
                  type: object
                  required:
                    - path
                    - message
                  properties:
                    path:
                      type: string
                    message:
                      type: string
                    example:
                      type: object
              warnings:
                type: array
                items:
                  type: object
                  required:
                    - path
                    - message
                  properties:
                    path:
                      type: string
                    message:
                      type: string
                    example:
                      type: object
  securitySchemes:
    basic:
      type: http
      scheme: basic
    cookie:
      type: apiKey
      in: cookie
      name: _WebOAMP_session
    token:
      type: http
      scheme: bearer
