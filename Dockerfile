FROM rust:1-bookworm AS build
WORKDIR /src
COPY . .
RUN cargo build --release --locked

FROM debian:bookworm-slim
COPY --from=build /src/target/release/haichi /usr/local/bin/haichi
COPY LICENSE-APACHE LICENSE-MIT assets/LICENSE-OFL /usr/share/doc/haichi/
USER 65532:65532
ENV HAICHI_LISTEN=0.0.0.0:8080
EXPOSE 8080
ENTRYPOINT ["haichi"]
