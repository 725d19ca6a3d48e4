#!/bin/bash
# Runs a sweep on every node of a Slurm job, and keeps its runs in your store. See docs/slurm.md.
#
#   sbatch --nodes 4 --cpus-per-task 32 --time 4:00:00 sweep.sbatch sweep.yaml --out results
#
# It needs ftl, redis-server and openssl on the PATH, and a working folder that all the nodes share.
#SBATCH --job-name=ftl
#SBATCH --signal=B:USR1@120
#SBATCH --no-kill
set -euo pipefail

readonly unfinished=75
readonly store=${FTL_DATA:-.ftl}
readonly save_seconds=${FTL_SAVE_SECONDS:-300}
unset FTL_DATA FTL_CLUSTER FTL_REDIS_PASSWORD

# The job's folders, its processes and its sweep, as far as they exist yet.
shared='' redis_folder='' redis='' silos='' waiter='' id=''

say() { echo "sweep.sbatch: $*" >&2; }

fail() {
  say "$2"
  exit "$1"
}

is_running() { [ -n "$1" ] && kill -0 "$1" 2>/dev/null; }

stop() {
  if is_running "$1"; then
    kill "-${2:-TERM}" "$1" 2>/dev/null || true
    wait "$1" 2>/dev/null || true
  fi
}

# The shell acts on a signal at once while it waits, but not during a command.
pause() {
  sleep "$1" &
  wait $!
}

# Sorts the arguments into those that say where the results go, and those that say what to compute.
read_arguments() {
  spec=() output=()
  while [ $# -gt 0 ]; do
    case $1 in
      --out | --format)
        [ $# -gt 1 ] || fail 2 "$1 needs a value."
        output+=("$1" "$2")
        shift
        ;;
      --out=* | --format=*) output+=("$1") ;;
      --data* | --cluster* | --workers* | --detach) fail 2 "The job sets ${1%%=*} itself. FTL_DATA names the store." ;;
      *) spec+=("$1") ;;
    esac
    shift
  done
  [ ${#spec[@]} -gt 0 ] || fail 2 "Name a spec: sbatch [OPTION...] sweep.sbatch SPEC [--set KEY=VALUE] [--out DIR]"
}

check_setup() {
  [ -n "${SLURM_JOB_ID:-}" ] || fail 2 "This is a job. Start it with sbatch."
  [[ $save_seconds =~ ^[1-9][0-9]*$ ]] || fail 2 "FTL_SAVE_SECONDS is '$save_seconds'. Give a whole number from 1."
  for tool in ftl redis-server openssl; do
    command -v "$tool" >/dev/null || fail 2 "$tool is not on the PATH. Add it, or load its module, before sbatch."
  done
}

# The address by which Slurm itself reaches this node.
node_address() {
  local name address
  name=$(scontrol show node "$SLURMD_NODENAME" | sed -n 's/.*NodeAddr=\([^ ]*\).*/\1/p')
  address=$(getent ahosts "${name:-$SLURMD_NODENAME}" | awk 'NR == 1 { print $1 }') || true

  # Debian has a host's own name lead to 127.0.1.1, which is of no use to the other nodes.
  if [ -z "$address" ] || [ "$address" = 127.0.1.1 ]; then
    address=$(hostname -I | awk '{ print $1 }')
  fi
  echo "${address:-127.0.0.1}"
}

# Other users share the network and perhaps the nodes. The certificate is its own authority, and dies with the job.
make_secrets() {
  openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 365 -subj /CN=ftl \
    -addext "subjectAltName=IP:$address" -addext extendedKeyUsage=serverAuth,clientAuth \
    -keyout "$shared/tls.key" -out "$shared/tls.crt" 2>"$shared/openssl.log" ||
    fail 1 "openssl, which must be 1.1.1 or later, made no certificate: $(cat "$shared/openssl.log")"
  cp "$shared/tls.crt" "$shared/ca.crt"
  openssl rand -hex 24 >"$shared/redis-password"
  FTL_TOKEN=$(openssl rand -hex 24)
  export FTL_TOKEN FTL_TLS=$shared FTL_REDIS_CA=$shared/ca.crt FTL_REDIS_PASSWORD_FILE=$shared/redis-password
}

# Starts Redis on a port, with what it held before. Its settings come on standard input, which no other user sees.
try_redis() {
  : >"$shared/redis.log"
  redis-server - --dir "$redis_folder" --appendonly yes --save '' --maxmemory-policy noeviction \
    --bind "$address" --port 0 --tls-port "$1" --tls-ca-cert-file "$shared/ca.crt" \
    --tls-cert-file "$shared/tls.crt" --tls-key-file "$shared/tls.key" \
    <<<"requirepass $(cat "$shared/redis-password")" >>"$shared/redis.log" 2>&1 &
  redis=$!
  until grep -q 'Ready to accept' "$shared/redis.log"; do
    is_running "$redis" || return 1
    pause 0.2
  done
}

start_redis() {
  local port host=$address
  [[ $address != *:* ]] || host="[$address]"
  for _ in {1..10}; do
    port=$((20000 + RANDOM % 10000))
    if try_redis "$port"; then
      export FTL_CLUSTER=$host:$port,ssl=true
      return 0
    fi
    grep -q 'already in use' "$shared/redis.log" || break
  done
  say "Redis did not start. It must be 6 or later, and built with TLS. It said: $(tail -n 5 "$shared/redis.log")"
  return 1
}

# What each node runs. A silo that its cluster has evicted exits with 1, and joins anew.
run_silo() {
  local address
  address=$(node_address)
  for _ in {1..5}; do
    ftl silo --address "$address" --port 0 --gateway-port 0 --workers "$SLURM_CPUS_ON_NODE" && return
    [ $? = 1 ] || return 1
    sleep 2
  done
  return 1
}

start_silos() {
  # With these, a task would get only its own share of its node's cores.
  unset SLURM_CPUS_PER_TASK SRUN_CPUS_PER_TASK SLURM_TRES_PER_TASK SLURM_NTASKS_PER_NODE
  : >"$shared/silos.log"
  srun --nodes="$SLURM_JOB_NUM_NODES" --ntasks="$SLURM_JOB_NUM_NODES" --ntasks-per-node=1 --whole --cpu-bind=none \
    --export=ALL --mpi=none --no-kill --kill-on-bad-exit=0 --wait=0 --label \
    bash -c "$(declare -f node_address run_silo); run_silo" </dev/null > >(tee -a "$shared/silos.log" >&2) 2>&1 &
  silos=$!
  until grep -q 'The silo is running' "$shared/silos.log"; do
    is_running "$silos" || fail 1 "No silo started. The lines above say why."
    pause 0.5
  done
}

# Another job, or a command on the login node, may have the store for a moment.
copy() {
  for _ in 1 2 3; do
    ftl copy --quiet "$@" && return 0
  done
  return 1
}

save() { copy "$id" --from "$FTL_CLUSTER" --to "$1"; }

# Returns the exit code of ftl results.
follow() {
  ftl results "$id" --wait ${output[@]+"${output[@]}"} &
  waiter=$!
  local saved_at=$SECONDS
  while is_running "$waiter"; do
    is_running "$redis" || fail 1 "Redis has ended, perhaps for want of memory: $(tail -n 3 "$shared/redis.log")"
    is_running "$silos" || fail 1 "Every silo has ended. The lines above say why."
    if ((SECONDS - saved_at >= save_seconds)); then
      save "$store" || say "The runs could not be saved this time. The sweep goes on."
      saved_at=$SECONDS
    fi
    pause 1
  done
  wait "$waiter"
}

save_at_the_end() {
  is_running "$redis" && ftl copy --quiet "$id" --from "$FTL_CLUSTER" --to "$store" && return 0

  # At the time limit and on scancel, Slurm ends Redis too. Its file still has the runs.
  stop "$redis"
  start_redis || return 1
  save "$store" && return 0
  local spare=$PWD/ftl-unsaved-$SLURM_JOB_ID
  save "$spare" && say "$store did not take the runs. Add them later: ftl copy --from '$spare' --to '$store'"
  return 1
}

# However the job ends, its finished runs are saved and its secrets removed.
finish() {
  local status=$?
  trap '' USR1 TERM
  stop "$waiter" KILL

  # The silos may take all the seconds that Slurm still allows, so nothing waits for them yet.
  if is_running "$silos"; then
    say "The silos are stopped now. Slurm reports that as an error, which it is not."
    kill "$silos" 2>/dev/null || true
  fi
  if [ -n "$id" ] && ! save_at_the_end; then
    status=1
  fi
  stop "$redis" KILL
  rm -rf -- "$shared" "$redis_folder"
  [ "$status" != "$unfinished" ] || say "The job ends before the sweep. Submit it again to go on from the saved runs."
  [ -z "$silos" ] || wait "$silos" || true
  exit "$status"
}

trap finish EXIT
trap 'exit $unfinished' USR1 TERM
check_setup
read_arguments "$@"

shared=$(mktemp -d "$PWD/.ftl-job-$SLURM_JOB_ID-XXXXXX")
redis_folder=$(mktemp -d)

# This only checks the spec. The real store may be busy, which is no reason to end the job.
ftl plan "${spec[@]}" --data "$shared/no-store" >/dev/null

address=$(node_address)
make_secrets
start_redis
if [ -e "$store/store.db" ]; then
  copy --from "$store" --to "$FTL_CLUSTER" || say "Some stored runs did not reach the job, and are computed again."
fi

start_silos
id=$(ftl run "${spec[@]}" --detach)
follow
