apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: ftl-redis
spec:
  serviceName: ftl-redis
  replicas: 1
  selector:
    matchLabels: {app.kubernetes.io/name: ftl, app.kubernetes.io/component: redis}
  template:
    metadata:
      labels: {app.kubernetes.io/name: ftl, app.kubernetes.io/component: redis}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 999
        runAsGroup: 999
        fsGroup: 999
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: redis
          image: redis:7.2
          command: [redis-server]
          args: [
            --dir, /data, --appendonly, "yes", --save, "",
            --maxmemory, $(MAX_MEMORY), --maxmemory-policy, noeviction,
            --requirepass, $(REDISCLI_AUTH),
            --port, "0", --tls-port, "6379",
            --tls-cert-file, /secrets/tls.crt, --tls-key-file, /secrets/tls.key, --tls-ca-cert-file, /secrets/ca.crt]
          env:
            # Half the limit leaves room to rewrite the append-only file. When it is full, work waits.
            - {name: MAX_MEMORY, value: 4gb}
            - name: REDISCLI_AUTH
              valueFrom: {secretKeyRef: {name: ftl, key: redis-password}}
          ports:
            - {name: redis, containerPort: 6379}
          readinessProbe:
            exec:
              command: [sh, -c, "redis-cli -p 6379 --tls --cert /secrets/tls.crt --key /secrets/tls.key --cacert /secrets/ca.crt ping | grep -q PONG"]
            periodSeconds: 5
            timeoutSeconds: 5
          resources:
            requests: {cpu: 300m, memory: 8Gi}
            limits: {memory: 8Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: data, mountPath: /data}
            - {name: secrets, mountPath: /secrets, readOnly: true}
      volumes:
        - name: secrets
          secret: {secretName: ftl, defaultMode: 288} # 0440
  volumeClaimTemplates:
    - metadata:
        name: data
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: {storage: 16Gi}
---
# With an address of its own, so that silos find a restarted Redis where they left it.
apiVersion: v1
kind: Service
metadata:
  name: ftl-redis
spec:
  selector: {app.kubernetes.io/name: ftl, app.kubernetes.io/component: redis}
  ports:
    - {name: redis, port: 6379, targetPort: redis}
