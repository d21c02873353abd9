apiVersion: apps/v1
kind: Deployment
metadata:
  name: hgmis-node
  labels:
    app.kubernetes.io/name: hgmis
    app.kubernetes.io/component: node
spec:
  # There is no `replicas`, so that applying this never undoes `kubectl scale`.
  strategy:
    type: RollingUpdate
    rollingUpdate:
      # On a full cluster, extra nodes would take the room of a restarting coordinator. Without it
      # they never become ready, and the rollout never ends.
      maxSurge: 0
      maxUnavailable: 25%
  selector:
    matchLabels:
      app.kubernetes.io/name: hgmis
      app.kubernetes.io/component: node
  template:
    metadata:
      labels:
        app.kubernetes.io/name: hgmis
        app.kubernetes.io/component: node
    spec:
      # A wish, not a rule: a cluster of one machine still runs them all.
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: hgmis
              app.kubernetes.io/component: node
          # Pods that a rollout is about to remove do not count.
          matchLabelKeys: [pod-template-hash]
      containers:
        - name: hgmis
          image: hgmis
          # A node advertises the address from which it reached the coordinator: its pod's, in the
          # right family. A URL built from $(POD_IP) would suit IPv4 or IPv6, but not both.
          args: [node, --listen, "[::]:7701"]
          ports:
            - name: grpc
              containerPort: 7701
          # A node runs a thread for each CPU of its limit, and offers the memory of its limit.
          resources:
            requests: { cpu: 250m, memory: 512Mi }
            limits: { cpu: "2", memory: 2Gi }
---
# A drain takes one node at a time. The coordinator has no budget, which would block it for ever.
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: hgmis-node
spec:
  maxUnavailable: 1
  # Without a coordinator no node is ready, and that must not block a drain either.
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      app.kubernetes.io/name: hgmis
      app.kubernetes.io/component: node
