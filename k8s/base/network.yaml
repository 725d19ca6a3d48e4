# Only silos reach the silo port, and only they and pods labelled as clients reach the gateway and Redis.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: ftl-silo
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: ftl, app.kubernetes.io/component: silo}
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels: {app.kubernetes.io/name: ftl, app.kubernetes.io/component: silo}
      ports: [{port: 11111}, {port: 30000}]
    - from:
        - podSelector:
            matchLabels: {app.kubernetes.io/name: ftl, app.kubernetes.io/component: client}
      ports: [{port: 30000}]
    - from:
        - podSelector: {}
      ports: [{port: 8080}]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: ftl-redis
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: ftl, app.kubernetes.io/component: redis}
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels: {app.kubernetes.io/name: ftl, app.kubernetes.io/component: silo}
        - podSelector:
            matchLabels: {app.kubernetes.io/name: ftl, app.kubernetes.io/component: client}
      ports: [{port: 6379}]
