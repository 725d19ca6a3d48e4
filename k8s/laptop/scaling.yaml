apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: ftl-silo
spec:
  maxReplicas: 3
