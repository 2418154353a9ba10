apiVersion: v2
name: fairts
description: Fog orchestrators that schedule devices' tasks with a learned policy, one for each site
type: application
version: 0.2.0
appVersion: 0.2.0
kubeVersion: ">=1.27.0-0"
keywords: [scheduler, fog, edge, grpc]
