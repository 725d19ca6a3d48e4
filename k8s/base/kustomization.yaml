# Needs the secret "ftl", with the files that ../make-secrets.sh writes. See docs/kubernetes.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - silo.yaml
  - scaling.yaml
  - role.yaml
  - redis.yaml
  - network.yaml
