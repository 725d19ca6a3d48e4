apiVersion: apps/v1
kind: Deployment
metadata:
  name: ftl-silo
spec:
  # The autoscaler sets the replicas.
  strategy:
    # On full nodes an old silo must go before a new one fits. A share would round down to none.
    rollingUpdate: {maxSurge: 25%, maxUnavailable: 1}
  selector:
    matchLabels: {app.kubernetes.io/name: ftl, app.kubernetes.io/component: silo}
  template:
    metadata:
      labels:
        app.kubernetes.io/name: ftl
        app.kubernetes.io/component: silo
        orleans/serviceId: ftl
        orleans/clusterId: ftl
    spec:
      serviceAccountName: ftl-silo
      enableServiceLinks: false
      # A silo saves its runs and leaves within 28 s of SIGTERM.
      terminationGracePeriodSeconds: 30
      securityContext:
        runAsNonRoot: true
        runAsUser: 1654
        runAsGroup: 1654
        fsGroup: 1654
        seccompProfile: {type: RuntimeDefault}
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {app.kubernetes.io/name: ftl, app.kubernetes.io/component: silo}
      containers:
        - name: silo
          image: ftl:0.1.0
          imagePullPolicy: IfNotPresent
          args: [--kubernetes, --address, $(POD_IP), --http, "http://*:8080", --workers, $(CPU_LIMIT)]
          env:
            - name: POD_NAME
              valueFrom: {fieldRef: {fieldPath: metadata.name}}
            - name: POD_NAMESPACE
              valueFrom: {fieldRef: {fieldPath: metadata.namespace}}
            - name: POD_IP
              valueFrom: {fieldRef: {fieldPath: status.podIP}}
            - name: CPU_LIMIT
              valueFrom: {resourceFieldRef: {resource: limits.cpu}}
            - {name: FTL_CLUSTER, value: "ftl-redis:6379,ssl=true"}
            - {name: FTL_REDIS_PASSWORD_FILE, value: /secrets/redis-password}
            - {name: FTL_REDIS_CA, value: /secrets/ca.crt}
            - {name: FTL_TLS, value: /secrets}
            - name: FTL_TOKEN
              valueFrom: {secretKeyRef: {name: ftl, key: token}}
          ports:
            - {name: silo, containerPort: 11111}
            - {name: gateway, containerPort: 30000}
            - {name: http, containerPort: 8080}
          # A silo answers once it has joined, which it tries for two minutes.
          startupProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 2
            failureThreshold: 75
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 10
            timeoutSeconds: 5
            failureThreshold: 6
          readinessProbe:
            httpGet: {path: /readyz, port: http}
            periodSeconds: 5
            timeoutSeconds: 5
          # A node of 4 cores keeps part of one for itself, and may hold Redis too.
          resources:
            requests: {cpu: "3", memory: 4Gi}
            limits: {cpu: "3", memory: 4Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: secrets, mountPath: /secrets, readOnly: true}
            - {name: tmp, mountPath: /tmp}
      volumes:
        - name: secrets
          secret: {secretName: ftl, defaultMode: 288} # 0440
        - name: tmp
          emptyDir: {}
---
# The pages and the API. Silos and Orleans clients find each other through Redis, and need no Service.
apiVersion: v1
kind: Service
metadata:
  name: ftl
spec:
  selector: {app.kubernetes.io/name: ftl, app.kubernetes.io/component: silo}
  ports:
    - {name: http, port: 8080, targetPort: http}
