# A pod for `kubectl exec`. It outlasts the servers' restarts, and so does a `submit` inside it.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: hgmis-client
  labels:
    app.kubernetes.io/name: hgmis
    app.kubernetes.io/component: client
spec:
  # With an old pod beside the new one, `kubectl exec` might pick the one that is about to end.
  strategy:
    type: Recreate
  selector:
    matchLabels:
      app.kubernetes.io/name: hgmis
      app.kubernetes.io/component: client
  template:
    metadata:
      labels:
        app.kubernetes.io/name: hgmis
        app.kubernetes.io/component: client
        hgmis-client: "true"
    spec:
      terminationGracePeriodSeconds: 1
      containers:
        - name: hgmis
          image: hgmis
          # It idles by waiting for input that never comes, so the image needs no `sleep`.
          args: [inspect, "-"]
          stdin: true
          envFrom:
            - configMapRef:
                name: hgmis-connection
          env:
            # Time for the coordinator's volume to move to another machine.
            - name: HGMIS_WAIT_TIMEOUT
              value: 10m
          resources:
            requests: { cpu: 10m, memory: 32Mi }
            limits: { cpu: "2", memory: 2Gi }
