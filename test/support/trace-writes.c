// Preloaded into a process, it reports each write to a file, each sync, and each write to standard output.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdio.h>
#include <unistd.h>

static void report(const char *action, int descriptor) {
  char link[64], path[4096] = "";
  snprintf(link, sizeof link, "/proc/self/fd/%d", descriptor);
  if (readlink(link, path, sizeof path - 1) > 0) dprintf(2, "%s %s\n", action, path);
}

#define REAL(name) ((__typeof__(&name))dlsym(RTLD_NEXT, #name))

ssize_t pwrite64(int descriptor, const void *bytes, size_t count, off64_t offset) {
  report("write", descriptor);
  return REAL(pwrite64)(descriptor, bytes, count, offset);
}

ssize_t write(int descriptor, const void *bytes, size_t count) {
  if (descriptor != 2) report(descriptor == 1 ? "print" : "write", descriptor);
  return REAL(write)(descriptor, bytes, count);
}

int fsync(int descriptor) {
  report("sync", descriptor);
  return REAL(fsync)(descriptor);
}

int fdatasync(int descriptor) {
  report("sync", descriptor);
  return REAL(fdatasync)(descriptor);
}
