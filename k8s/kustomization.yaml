# What `kubectl apply -k k8s` deploys: `base`, or `overlays/tls`. See docs/deployment.md.
# The base has a folder of its own because kustomize forbids an overlay inside its base.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - base
