# Any base with Rust and a C compiler will do for the build. The binary is static and needs nothing around it.
ARG BUILD_IMAGE=rust:1-bookworm
ARG RUNTIME_IMAGE=scratch

FROM ${BUILD_IMAGE} AS build
WORKDIR /src
COPY . .
# Naming the target keeps the flags from procedural macros, which cannot be static.
RUN target="$(rustc --print host-tuple)" \
    && RUSTFLAGS="-C target-feature=+crt-static -C strip=symbols" cargo build --release --locked --target "$target" \
    && mv "target/$target/release/haichi" /haichi \
    && rm -r target

FROM ${RUNTIME_IMAGE}
COPY --from=build /haichi /haichi
COPY LICENSE-APACHE LICENSE-MIT assets/LICENSE-OFL /licenses/
USER 65532:65532
ENV HAICHI_LISTEN=0.0.0.0:8080
EXPOSE 8080
HEALTHCHECK --interval=10s --timeout=5s CMD ["/haichi", "health"]
ENTRYPOINT ["/haichi"]
