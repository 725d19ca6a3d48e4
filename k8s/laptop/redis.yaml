apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: ftl-redis
spec:
  template:
    spec:
      containers:
        - name: redis
          env:
            - {name: MAX_MEMORY, value: 512mb}
          resources:
            requests: {cpu: 100m, memory: 256Mi}
            limits: {memory: 1Gi}
  volumeClaimTemplates:
    - metadata:
        name: data
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: {storage: 2Gi}
