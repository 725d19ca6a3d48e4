apiVersion: apps/v1
kind: Deployment
metadata:
  name: ftl-silo
spec:
  template:
    spec:
      containers:
        - name: silo
          resources:
            requests: {cpu: 500m, memory: 512Mi}
            limits: {cpu: "1", memory: 1Gi}
