# The coordinator admits nodes, and the namespace's pods that are labelled as clients.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: hgmis-coordinator
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: hgmis
      app.kubernetes.io/component: coordinator
  policyTypes: [Ingress]
  ingress:
    - ports:
        - port: 7700
          protocol: TCP
      from:
        - podSelector:
            matchLabels:
              app.kubernetes.io/name: hgmis
              app.kubernetes.io/component: node
        - podSelector:
            matchLabels:
              hgmis-client: "true"
---
# Nodes admit only each other.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: hgmis-node
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: hgmis
      app.kubernetes.io/component: node
  policyTypes: [Ingress]
  ingress:
    - ports:
        - port: 7701
          protocol: TCP
      from:
        - podSelector:
            matchLabels:
              app.kubernetes.io/name: hgmis
              app.kubernetes.io/component: node
---
# The admin ports admit the namespaces that are labelled as scrapers. Probes are always let in.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: hgmis-metrics
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: hgmis
  policyTypes: [Ingress]
  ingress:
    - ports:
        - port: 7780
          protocol: TCP
      from:
        - namespaceSelector:
            matchLabels:
              hgmis-metrics: "true"
