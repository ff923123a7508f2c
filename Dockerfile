FROM node:22-bookworm-slim AS build
WORKDIR /build
COPY . .
RUN npm pack --pack-destination /tmp

FROM node:22-bookworm-slim
# Debian removes old versions of Chromium, so a pinned one would soon stop installing.
# hadolint ignore=DL3008
RUN apt-get update \
  && apt-get install -y --no-install-recommends ca-certificates chromium git \
  && rm -rf /var/lib/apt/lists/*
# hadolint ignore=DL3016
RUN --mount=from=build,source=/tmp,target=/packed \
  npm install --global /packed/sitesift-*.tgz && install -d -o node /data
# The image's own user, node.
USER 1000
WORKDIR /data
ENV SITESIFT_HOME=/data/.sitesift-home
ENTRYPOINT ["sitesift"]
