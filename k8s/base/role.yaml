apiVersion: v1
kind: ServiceAccount
metadata:
  name: ftl-silo
---
# Orleans reads the pods to learn which silos are gone. They carry its labels already, so it need not patch them.
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  name: ftl-silo
rules:
  - apiGroups: [""]
    resources: [pods]
    verbs: [get, list, watch]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: ftl-silo
roleRef: {apiGroup: rbac.authorization.k8s.io, kind: Role, name: ftl-silo}
subjects:
  - {kind: ServiceAccount, name: ftl-silo}
