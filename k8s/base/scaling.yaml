# A sweep keeps every worker busy, so CPU use says whether runs are waiting.
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: ftl-silo
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: ftl-silo}
  minReplicas: 2
  maxReplicas: 32
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: {type: Utilization, averageUtilization: 60}
  behavior:
    scaleDown: {stabilizationWindowSeconds: 300}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: ftl-silo
spec:
  maxUnavailable: 25%
  selector:
    matchLabels: {app.kubernetes.io/name: ftl, app.kubernetes.io/component: silo}
