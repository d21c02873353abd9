ARG BUILD_IMAGE=rust:1.95-slim-bookworm
ARG RUNTIME_IMAGE=debian:bookworm-slim

# The workspace with its code emptied out. It changes only when a manifest or the lock file does.
FROM ${BUILD_IMAGE} AS skeleton
WORKDIR /source
COPY . .
RUN mkdir /skeleton \
    && cp --parents Cargo.lock $(find . -name Cargo.toml) /skeleton \
    && printf '//! A stub.\n/// Does nothing.\npub fn main() {}\n' > /stub.rs \
    && find . -regextype posix-extended -regex '.*/(lib|main|build|(benches|examples)/.*)\.rs' \
        -exec install -D /stub.rs /skeleton/{} \;

FROM ${BUILD_IMAGE} AS build
WORKDIR /source
COPY --from=skeleton /skeleton .
RUN cargo build --release --locked --bin hgmis
COPY . .
# Cargo goes by modification times, and the real code may be older than the stubs.
RUN find . -path ./target -prune -o -name '*.rs' -exec touch {} + \
    && cargo build --release --locked --bin hgmis \
    && mkdir /data

FROM ${RUNTIME_IMAGE}
COPY --from=build /source/target/release/hgmis /usr/local/bin/hgmis
# The authorities that vouch for object storage over HTTPS.
COPY --from=build /etc/ssl/certs/ca-certificates.crt /etc/ssl/certs/
# A new volume takes its owner from the directory that it covers.
COPY --from=build --chown=65532:65532 /data /data
# Numeric, so that Kubernetes can tell that it is not root.
USER 65532:65532
WORKDIR /data
# The coordinator, a node, and either one's admin port.
EXPOSE 7700 7701 7780
ENTRYPOINT ["hgmis"]
CMD ["--help"]
