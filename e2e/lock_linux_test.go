package e2e

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"
	"unsafe"

	"golang.org/x/sys/unix"

	"github.com/lecast/lecast/internal/testkit"
	"github.com/lecast/lecast/internal/testkit/drive"
)

// NFSv4 gives no exclusive lock on a file that is not.
func TestTheLockIsOpenForWriting(t *testing.T) {
	run := launch(t, drive.Sorters(t, 3, 2, ""), drive.ByCubes(testkit.Script(t, "stuck", "exec sleep 600"))...)
	run.awaitLine("partition  ran")
	links, _ := filepath.Glob(fmt.Sprintf("/proc/%d/fd/*", run.process.Pid))
	for _, link := range links {
		// The mode of such a link is that of the open file.
		if target, _ := os.Readlink(link); strings.HasSuffix(target, ".cache/lock") {
			if info, err := os.Lstat(link); err != nil || info.Mode()&0o200 == 0 {
				t.Errorf("the lock is read-only: %v", err)
			}
			return
		}
	}
	t.Error("the run holds no lock")
}

// failLocks makes flock give an error in this goroutine, and in the processes that it starts.
func failLocks(t *testing.T, errno syscall.Errno) {
	runtime.LockOSThread() // for good, so that the thread ends with the test
	filter := []unix.SockFilter{
		{Code: unix.BPF_LD | unix.BPF_W | unix.BPF_ABS},
		{Code: unix.BPF_JMP | unix.BPF_JEQ | unix.BPF_K, K: unix.SYS_FLOCK, Jf: 1},
		{Code: unix.BPF_RET | unix.BPF_K, K: unix.SECCOMP_RET_ERRNO | uint32(errno)},
		{Code: unix.BPF_RET | unix.BPF_K, K: unix.SECCOMP_RET_ALLOW},
	}
	program := &unix.SockFprog{Len: uint16(len(filter)), Filter: &filter[0]}
	must(t, unix.Prctl(unix.PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0))
	if _, _, err := syscall.RawSyscall(unix.SYS_PRCTL, unix.PR_SET_SECCOMP, unix.SECCOMP_MODE_FILTER, uintptr(unsafe.Pointer(program))); err != 0 {
		testkit.Missing(t, "this kernel has no seccomp filters: "+err.Error())
	}
}

func TestAFileSystemWithoutLocksDrawsAWarning(t *testing.T) {
	for _, errno := range []syscall.Errno{syscall.ENOLCK, 524} {
		t.Run(errno.Error(), func(t *testing.T) {
			failLocks(t, errno)
			if said := drive.Lecast(t, drive.Sorters(t, 3, 2, ""), 0, "check", "left.aig", "right.aig").Stderr; !strings.Contains(said, "has no locks") {
				t.Errorf("no warning in\n%s", said)
			}
		})
	}
}
