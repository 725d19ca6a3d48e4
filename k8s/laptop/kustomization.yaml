# Two or three silos of one core, for kind, minikube or Docker Desktop.
# The older field names are the ones that kubectl 1.20 reads too.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
bases:
  - ../base
patchesStrategicMerge:
  - silo.yaml
  - scaling.yaml
  - redis.yaml
