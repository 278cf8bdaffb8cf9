#!/bin/sh
# Run the workbench's tests in the FreeCAD of another Debian release: trixie has 1.0, forky 1.1.
#
#   scripts/test_in_freecad.sh RELEASE [pytest arguments]
#   scripts/test_in_freecad.sh --prepare RELEASE         only make the root
#   scripts/test_in_freecad.sh --run RELEASE COMMAND...  a benchmark or a script, with that FreeCAD
#
# Needs root, debootstrap and 3 GB. The first run makes a Debian root, and later ones reuse it.
# FREECAD_ROOTS is the folder for roots (/opt), DEBIAN_MIRROR the mirror (the one that apt uses here).
set -eu

mode=test
case ${1:-} in --prepare | --run) mode=$1; shift ;; esac
release=${1:?Name a Debian release, such as trixie or forky.}
shift
checkout=$(cd "$(dirname "$0")/.." && pwd)
root=${FREECAD_ROOTS:-/opt}/freecad-$release

if [ ! -e "$root/.bootstrapped" ]; then
    here=$(. /etc/os-release && echo "$VERSION_CODENAME")
    mirror=${DEBIAN_MIRROR:-$(apt-get indextargets --format '$(REPO_URI)' "Release: $here" | sort -u | head -1)}
    : "${mirror:?apt knows no mirror. Run apt-get update, or set DEBIAN_MIRROR.}"
    # An older debootstrap does not know newer releases by name; sid's script suits them all.
    debootstrap --variant=minbase "$release" "$root" "$mirror" sid
    touch "$root/.bootstrapped"
fi

if [ ! -e "$root/.installed" ]; then
    chroot "$root" apt-get update
    qt_test=python3-pyside6.qttest
    if [ "$release" = trixie ]; then qt_test=python3-pyside2.qttest; fi
    DEBIAN_FRONTEND=noninteractive chroot "$root" apt-get install -y --no-install-recommends \
        -o Dpkg::Options::=--force-unsafe-io \
        freecad xvfb xauth libgl1-mesa-dri fonts-dejavu-core python3-matplotlib "$qt_test"
    touch "$root/.installed"
fi

# pytest stays out here, where cadquery is. It starts FreeCAD through this wrapper, which shows the root
# the checkout and the temporary folder under their own names. The mounts end with the command.
cat > "$root/enter.$$" <<'WRAPPER'
#!/bin/sh
exec unshare --mount sh -ec '
    root=$1 checkout=$2
    shift 2
    mount -t proc proc "$root/proc"
    mount --rbind /dev "$root/dev"
    for folder in "${TMPDIR:-/tmp}" "$checkout"; do
        mkdir -p "$root$folder"
        mount --bind "$folder" "$root$folder"
    done
    exec chroot "$root" "$@"' - "$(dirname "$0")" "$SPRINGCAD_CHECKOUT" "$@"
WRAPPER
chmod +x "$root/enter.$$"
mv "$root/enter.$$" "$root/enter"  # another run may be reading it

cd "$checkout"
export SPRINGCAD_CHECKOUT="$checkout" SPRINGCAD_FREECAD_WRAPPER="$root/enter"
case $mode in
    --run) exec "$@" ;;
    test) exec python3 -m pytest tests/test_freecad.py "$@" ;;
esac
