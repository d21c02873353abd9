apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization

# Name the image that you pushed.
images:
  - name: hgmis
    newName: registry.example.com/hgmis
    newTag: 0.1.0

resources:
  - coordinator.yaml
  - node.yaml
  - client.yaml
  - network-policy.yaml

patches:
  - path: pod.yaml
    target:
      kind: StatefulSet|Deployment
  - path: server.yaml
    target:
      kind: StatefulSet|Deployment
      name: hgmis-(coordinator|node)

configMapGenerator:
  # The servers' settings. A change here restarts them, and leaves the client's pod alone.
  - name: hgmis
    literals:
      - HGMIS_ADMIN_LISTEN=[::]:7780
      - HGMIS_LOG_FORMAT=json
  # How every pod reaches the coordinator.
  - name: hgmis-connection
    literals:
      - HGMIS_COORDINATOR=http://hgmis-coordinator:7700

# Each change makes a ConfigMap with a new name. The label finds the old ones.
generatorOptions:
  labels:
    app.kubernetes.io/name: hgmis
