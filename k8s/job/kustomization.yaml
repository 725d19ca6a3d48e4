# Submits sweep.yaml to the silos of ../base, and prints the sweep's id.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - job.yaml
configMapGenerator:
  - name: ftl-sweep
    files: [sweep.yaml]
