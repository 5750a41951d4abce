# From the checkout's root:  docker build -f deploy/Dockerfile -t cortiloop .
# This file has never been built; docs/install.md says what was tested in its place.
FROM debian:12-slim AS build
# Java's packages expect the folder of manual pages, which slim images lack.
RUN mkdir -p /usr/share/man/man1 \
  && apt-get update \
  && apt-get install -y --no-install-recommends default-jdk-headless maven unzip zip
WORKDIR /source
COPY . .
RUN deploy/package

FROM debian:12-slim
RUN --mount=type=bind,from=build,source=/source/deploy/target/dist,target=/dist \
  mkdir -p /usr/share/man/man1 \
  && apt-get update \
  && apt-get install -y --no-install-recommends /dist/cortiloop_*.deb \
  && rm -rf /var/lib/apt/lists/*
ENV LC_ALL=C.UTF-8
USER cortiloop
WORKDIR /var/lib/cortiloop
VOLUME /var/lib/cortiloop
EXPOSE 8420
ENTRYPOINT ["cortiloop"]
CMD ["console", "--no-browser"]
