# From the repository's root: docker build -f deploy/Dockerfile -t fleetbound .
FROM rust:1-bookworm AS build
WORKDIR /source
COPY . .
RUN cargo build --release --locked

FROM debian:bookworm-slim
COPY --from=build /source/target/release/fleetbound /usr/local/bin/
USER nobody
EXPOSE 3000
# It refuses to start unless FLEETBOUND_TOKEN is set, or --no-token is added.
ENTRYPOINT ["fleetbound", "serve", "--host", "0.0.0.0", "--port", "3000"]
