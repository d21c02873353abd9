# What the coordinator's pod and the nodes' pods share. It patches both, whatever its kind says.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: any
spec:
  template:
    metadata:
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "7780"
    spec:
      containers:
        - name: hgmis
          envFrom:
            - configMapRef:
                name: hgmis-connection
            - configMapRef:
                name: hgmis
            # The endpoint and the keys of object storage.
            - secretRef:
                name: hgmis-storage
                optional: true
          ports:
            - name: admin
              containerPort: 7780
          startupProbe:
            httpGet: { path: /livez, port: admin }
            periodSeconds: 2
            timeoutSeconds: 5
            failureThreshold: 150
          livenessProbe:
            httpGet: { path: /livez, port: admin }
            timeoutSeconds: 5
            failureThreshold: 6
          readinessProbe:
            httpGet: { path: /readyz, port: admin }
            periodSeconds: 2
            timeoutSeconds: 5
