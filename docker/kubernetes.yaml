# Set `image` to where you pushed the image, then: kubectl apply -f docker/kubernetes.yaml
apiVersion: apps/v1
kind: Deployment
metadata:
  name: haichi
spec:
  # The autoscaler owns the number of replicas.
  selector:
    matchLabels: { app.kubernetes.io/name: haichi }
  strategy:
    rollingUpdate: { maxUnavailable: 0, maxSurge: 1 }
  template:
    metadata:
      labels: { app.kubernetes.io/name: haichi }
      annotations: { prometheus.io/scrape: "true", prometheus.io/port: "8080" }
    spec:
      automountServiceAccountToken: false
      # They would set variables that start with HAICHI_.
      enableServiceLinks: false
      # Longer than the drain delay and --max-time-ms, so that a running search is answered.
      terminationGracePeriodSeconds: 45
      securityContext:
        runAsNonRoot: true
        seccompProfile: { type: RuntimeDefault }
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: { app.kubernetes.io/name: haichi }
      containers:
        - name: haichi
          image: haichi:0.3.0
          ports:
            - { name: http, containerPort: 8080 }
          env:
            # A pod gets requests for a moment after it is told to stop.
            - { name: HAICHI_DRAIN_DELAY_MS, value: "5000" }
            - { name: HAICHI_LOG_FORMAT, value: json }
            - name: HAICHI_TOKEN
              valueFrom:
                secretKeyRef: { name: haichi, key: tokens, optional: true }
          # The number of workers and the memory for requests follow these limits.
          resources:
            requests: { cpu: "2", memory: 2Gi }
            limits: { cpu: "2", memory: 2Gi }
          readinessProbe:
            httpGet: { path: /readyz, port: http }
            periodSeconds: 2
          livenessProbe:
            httpGet: { path: /healthz, port: http }
            periodSeconds: 10
            timeoutSeconds: 5
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
---
apiVersion: v1
kind: Service
metadata:
  name: haichi
spec:
  selector: { app.kubernetes.io/name: haichi }
  ports:
    - { name: http, port: 80, targetPort: http }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: haichi
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app.kubernetes.io/name: haichi }
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: haichi
spec:
  scaleTargetRef: { apiVersion: apps/v1, kind: Deployment, name: haichi }
  minReplicas: 2
  maxReplicas: 10
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: { type: Utilization, averageUtilization: 60 }
