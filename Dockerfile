# docker build -t trunkline .
# docker run -d --init --network host --stop-timeout 45 -v trunkline:/var/lib/trunkline trunkline
#
# docs/running.md says why it needs the host's network.
FROM node:26-slim AS build
WORKDIR /src
COPY package.json package-lock.json .npmrc ./
RUN npm ci --ignore-scripts --no-audit --no-fund
COPY . .
RUN npm run build && npm prune --omit=dev --ignore-scripts --no-audit --no-fund && chmod +x dist/src/cli/main.js

FROM node:26-slim
WORKDIR /opt/trunkline
COPY --from=build /src/node_modules node_modules
COPY --from=build /src/package.json /src/openapi.yaml /src/LICENSE ./
COPY --from=build /src/dist dist
COPY --from=build /src/docs docs
COPY --from=build /src/examples examples
COPY --from=build /src/ruby ruby
RUN ln -s /opt/trunkline/dist/src/cli/main.js /usr/local/bin/trunkline && install -d -o node -g node -m 700 /var/lib/trunkline

USER node
WORKDIR /var/lib/trunkline
ENV TRUNKLINE_DATA=/var/lib/trunkline
VOLUME /var/lib/trunkline
EXPOSE 12358/tcp 5060/udp
ENTRYPOINT ["trunkline"]
CMD ["serve"]
