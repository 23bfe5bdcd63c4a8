FROM node:24-slim AS build
WORKDIR /opt/gouda
COPY package.json package-lock.json ./
RUN npm ci --include=dev --ignore-scripts --no-audit --no-fund
COPY . .
RUN npm run --silent setup && npm ci --omit=dev --ignore-scripts --no-audit --no-fund \
  && chmod -R a+rX dist node_modules package.json && chmod 755 scripts/container.sh

FROM node:24-slim
COPY --from=build /opt/gouda/package.json /opt/gouda/LICENSE /opt/gouda/
COPY --from=build /opt/gouda/node_modules /opt/gouda/node_modules
COPY --from=build /opt/gouda/dist /opt/gouda/dist
COPY --from=build /opt/gouda/scripts/container.sh /usr/local/bin/gouda-container
RUN ln -s /opt/gouda/dist/gouda.js /usr/local/bin/gouda && mkdir /out && chown node:node /out
USER node
WORKDIR /out
ENTRYPOINT ["node", "/opt/gouda/dist/gouda.js"]
CMD ["--help"]
