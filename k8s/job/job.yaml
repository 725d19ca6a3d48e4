apiVersion: batch/v1
kind: Job
metadata:
  name: ftl-submit
spec:
  # Trying again is safe: the same spec is the same sweep.
  backoffLimit: 6
  ttlSecondsAfterFinished: 600
  template:
    metadata:
      labels: {app.kubernetes.io/name: ftl, app.kubernetes.io/component: client}
    spec:
      restartPolicy: Never
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 1654
        runAsGroup: 1654
        fsGroup: 1654
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: submit
          image: ftl:0.1.0
          imagePullPolicy: IfNotPresent
          command: [dotnet, /app/ftl.dll]
          args: [run, /sweep/sweep.yaml, --detach]
          env:
            - {name: FTL_CLUSTER, value: "ftl-redis:6379,ssl=true"}
            - {name: FTL_REDIS_PASSWORD_FILE, value: /secrets/redis-password}
            - {name: FTL_REDIS_CA, value: /secrets/ca.crt}
            - {name: FTL_TLS, value: /secrets}
          resources:
            requests: {cpu: 100m, memory: 256Mi}
            limits: {memory: 512Mi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: sweep, mountPath: /sweep, readOnly: true}
            - {name: secrets, mountPath: /secrets, readOnly: true}
            - {name: tmp, mountPath: /tmp}
      volumes:
        - name: sweep
          configMap: {name: ftl-sweep}
        - name: secrets
          secret: {secretName: ftl, defaultMode: 288} # 0440
        - name: tmp
          emptyDir: {}
