# Mounts the certificate in every pod, whatever its kind says.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: any
spec:
  template:
    spec:
      containers:
        - name: hgmis
          volumeMounts:
            - name: tls
              mountPath: /etc/hgmis/tls
              readOnly: true
      volumes:
        - name: tls
          secret:
            secretName: hgmis-tls
            defaultMode: 0440
