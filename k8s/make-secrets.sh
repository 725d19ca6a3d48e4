#!/bin/sh
# Makes a new folder with a cluster's secrets: a certificate and its authority, a Redis password and an HTTP token.
# The authority's key is thrown away, so this certificate is the only one that the cluster will ever accept.
set -eu
folder=${1:?Usage: make-secrets.sh FOLDER}
umask 077
mkdir -- "$folder"
cd -- "$folder"
trap 'rm -f ca.key request extensions' EXIT

new_key() { openssl ecparam -name prime256v1 -genkey -noout -out "$1"; }
sign() { openssl x509 -req -in request -sha256 -days 825 -extfile extensions "$@"; }

new_key ca.key
openssl req -new -key ca.key -subj "/CN=ftl cluster authority" -out request
printf '%s\n' 'basicConstraints=critical,CA:TRUE' 'keyUsage=critical,keyCertSign' > extensions
sign -signkey ca.key -out ca.crt

# Redis serves the same certificate, and its name is checked.
new_key tls.key
openssl req -new -key tls.key -subj /CN=ftl -out request
printf '%s\n' 'extendedKeyUsage=serverAuth,clientAuth' \
  'subjectAltName=DNS:ftl-redis,DNS:localhost,IP:127.0.0.1' > extensions
sign -CA ca.crt -CAkey ca.key -set_serial 2 -out tls.crt

openssl rand -hex 24 | tr -d '\n' > redis-password
openssl rand -hex 24 | tr -d '\n' > token
