# Mutual TLS on every link, from the Secret hgmis-tls. See docs/deployment.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization

resources:
  - ../../base

patches:
  - path: certificate.yaml
    target:
      kind: StatefulSet|Deployment

configMapGenerator:
  - name: hgmis-connection
    behavior: merge
    literals:
      - HGMIS_COORDINATOR=https://hgmis-coordinator:7700
      - HGMIS_TLS_CA=/etc/hgmis/tls/ca.crt
      - HGMIS_TLS_CERT=/etc/hgmis/tls/tls.crt
      - HGMIS_TLS_KEY=/etc/hgmis/tls/tls.key
      - HGMIS_TLS_MUTUAL=true
      # No certificate can list the pods' addresses, so every server's bears this name.
      - HGMIS_TLS_SERVER_NAME=hgmis
