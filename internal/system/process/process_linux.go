package process

import (
	"bytes"
	"fmt"
	"os"
	"strconv"
	"syscall"
	"time"
)

const (
	maxrssUnit = 1024
	// tick is the unit of times in /proc, on every architecture that Go supports.
	tick = 10 * time.Millisecond
)

// Executable returns a path that runs this program, even after an upgrade has replaced its file.
func Executable() (string, error) { return "/proc/self/exe", nil }

// Child returns the attributes of a process in a group of its own. On Linux it
// also dies with the thread that starts it.
func Child() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGKILL}
}

// Peak returns the most memory that this process has had resident since
// [ResetPeak]. Unlike getrusage, it leaves out the process that started it.
func Peak() int64 {
	status, _ := os.ReadFile("/proc/self/status")
	_, rest, _ := bytes.Cut(status, []byte("VmHWM:"))
	var kibibytes int64
	_, _ = fmt.Sscan(string(rest), &kibibytes) // 0 is for unknown
	return kibibytes << 10
}

// ResetPeak makes [Peak] start again, where the system allows it.
func ResetPeak() { _ = os.WriteFile("/proc/self/clear_refs", []byte("5"), 0) }

func all() (pids []int) {
	folder, err := os.Open("/proc")
	if err != nil {
		return nil
	}
	defer folder.Close()
	names, _ := folder.Readdirnames(0)
	for _, name := range names {
		if pid, err := strconv.Atoi(name); err == nil {
			pids = append(pids, pid)
		}
	}
	return pids
}

func measure(pids []int) (usage Usage) {
	// The fields of proc(5), numbered from 1.
	const state, utime, cstime, rss = 3, 14, 17, 24
	for _, pid := range pids {
		stat, _ := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
		fields := bytes.Fields(stat[bytes.LastIndexByte(stat, ')')+1:])
		if len(fields) <= rss-state {
			continue // it has ended
		}
		field := func(i int) int64 {
			n, _ := strconv.ParseInt(string(fields[i-state]), 10, 64)
			return n
		}
		for i := utime; i <= cstime; i++ {
			usage.CPU += time.Duration(field(i)) * tick
		}
		usage.Memory += field(rss) * int64(os.Getpagesize())
	}
	return usage
}
