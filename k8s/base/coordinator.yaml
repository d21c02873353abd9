apiVersion: v1
kind: Service
metadata:
  name: hgmis-coordinator
  labels:
    app.kubernetes.io/name: hgmis
    app.kubernetes.io/component: coordinator
spec:
  selector:
    app.kubernetes.io/name: hgmis
    app.kubernetes.io/component: coordinator
  ports:
    - name: grpc
      port: 7700
      targetPort: grpc
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: hgmis-coordinator
  labels:
    app.kubernetes.io/name: hgmis
    app.kubernetes.io/component: coordinator
spec:
  # A fleet has one coordinator.
  replicas: 1
  serviceName: hgmis-coordinator
  # Otherwise a pod that never became ready, say for a mistyped image, blocks its own replacement.
  podManagementPolicy: Parallel
  selector:
    matchLabels:
      app.kubernetes.io/name: hgmis
      app.kubernetes.io/component: coordinator
  template:
    metadata:
      labels:
        app.kubernetes.io/name: hgmis
        app.kubernetes.io/component: coordinator
    spec:
      containers:
        - name: hgmis
          image: hgmis
          # The volume's root may hold lost+found, so the jobs go one level down.
          args: [coordinator, --listen, "[::]:7700", --data-dir, /data/hgmis]
          ports:
            - name: grpc
              containerPort: 7700
          resources:
            requests: { cpu: 250m, memory: 256Mi }
            limits: { cpu: "2", memory: 1Gi }
          volumeMounts:
            - name: jobs
              mountPath: /data
  # Every default is spelt out, or each `kubectl apply` would report a change.
  volumeClaimTemplates:
    - apiVersion: v1
      kind: PersistentVolumeClaim
      metadata:
        name: jobs
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests:
            storage: 10Gi
        volumeMode: Filesystem
      status:
        phase: Pending
