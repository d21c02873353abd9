#!/usr/bin/env bash
# What -o does with files that only root can set up, in a mount namespace of its own.
set -euo pipefail

[[ ${1:-} == inside ]] || exec unshare --mount bash "$0" inside

scratch=$(mktemp -d)
mount -t tmpfs -o mode=1777 none "$scratch"
trap 'cd / && umount --lazy "$scratch" && rmdir "$scratch"' EXIT
cp "$HGMIS" "$scratch/hgmis"
cd "$scratch"
printf '1 3\n2\n' >in.hgr

# Usage: expect WHAT EXPECTED FOUND
expect() { [[ $2 == "$3" ]] || { echo "$1: expected '$2', found '$3'" && exit 1; }; }
old_file() { echo "an older and longer set" >"$1"; }

old_file theirs
chown 1234:5678 theirs
chmod 640 theirs
./hgmis solve in.hgr -q -o theirs
expect "root writes a user's file" "1234:5678 640 1 3" "$(stat -c '%u:%g %a' theirs) $(xargs <theirs)"

old_file shared
chmod 666 shared
setpriv --reuid 1234 --regid 1234 --clear-groups ./hgmis solve in.hgr -q -o shared
expect "a user writes root's file" "0:0 1 3" "$(stat -c %u:%g shared) $(xargs <shared)"

old_file outside
touch mounted
mount --bind outside mounted
./hgmis solve in.hgr -q -o mounted
expect "a bind-mounted file" "1 3" "$(xargs <outside)"

mount -o remount,bind,ro mounted
status=0
./hgmis solve absent.hgr -o mounted 2>said || status=$?
expect "a read-only mount" "2 error: cannot write mounted" "$status $(cut -d: -f1,2 said)"

# Without /proc a draft needs a name, as it does on NFS and on other systems.
mount -t tmpfs none /proc
old_file kept
status=0
(ulimit -c 0 -f 8 && exec ./hgmis generate grid 300 -o kept --format hmetis) || status=$?
expect "a signal during the write" "XFSZ an older and longer set" "$(kill -l $status) $(<kept)"
./hgmis solve in.hgr -q -o kept
expect "a named draft" "1 3" "$(xargs <kept)"
umount /proc

expect "drafts left behind" "" "$(find . -name '.hgmis-*')"
echo "-o keeps owners, writes through mounts, and leaves no draft."
