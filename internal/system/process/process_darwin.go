package process

import (
	"fmt"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"syscall"
	"time"

	"golang.org/x/sys/unix"
)

const maxrssUnit = 1

// Executable returns a path that runs this program.
func Executable() (string, error) { return os.Executable() }

// Child returns the attributes of a process in a group of its own.
func Child() *syscall.SysProcAttr { return &syscall.SysProcAttr{Setpgid: true} }

// Peak returns the most memory that this process has had resident.
func Peak() int64 {
	var usage unix.Rusage
	_ = unix.Getrusage(unix.RUSAGE_SELF, &usage) // 0 is for unknown
	return usage.Maxrss
}

// ResetPeak does nothing: macOS has no way to.
func ResetPeak() {}

func all() (pids []int) {
	processes, _ := unix.SysctlKinfoProcSlice("kern.proc.all")
	for _, p := range processes {
		// To getsid and kill, the kernel's id 0 means the caller.
		if p.Proc.P_pid > 0 {
			pids = append(pids, int(p.Proc.P_pid))
		}
	}
	return pids
}

// measure asks ps, since sysctl leaves these figures out.
func measure(pids []int) (usage Usage) {
	if len(pids) == 0 {
		return usage
	}
	args := []string{"-S", "-o", "rss=", "-o", "time="}
	for _, pid := range pids {
		args = append(args, "-p", strconv.Itoa(pid))
	}
	output, _ := exec.Command("/bin/ps", args...).Output()
	for line := range strings.Lines(string(output)) {
		var kibibytes, minutes int64
		var seconds float64
		if _, err := fmt.Sscanf(strings.TrimSpace(line), "%d %d:%f", &kibibytes, &minutes, &seconds); err == nil {
			usage.CPU += time.Duration(minutes)*time.Minute + time.Duration(seconds*float64(time.Second))
			usage.Memory += kibibytes << 10
		}
	}
	return usage
}
