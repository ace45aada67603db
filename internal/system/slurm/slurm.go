// Package slurm submits, watches and cancels job arrays, through Slurm's
// commands. It needs no accounting, and passes no text through a shell.
package slurm

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/lecast/lecast/internal/system/lazy"
)

// commandTime is far above Slurm's own timeouts, and only ends a command that hangs.
const commandTime = 3 * time.Minute

func command(ctx context.Context, name string, args ...string) (string, error) {
	ctx, cancel := context.WithTimeout(ctx, commandTime)
	defer cancel()
	var stderr bytes.Buffer
	c := exec.CommandContext(ctx, name, args...)
	// In a group of its own, it is not cut off halfway by Ctrl-C.
	c.Stderr, c.SysProcAttr, c.WaitDelay = &stderr, &syscall.SysProcAttr{Setpgid: true}, time.Second
	// These variables add filters, which would hide running tasks, or make sbatch wait for the job.
	c.Env = slices.DeleteFunc(os.Environ(), func(variable string) bool {
		return strings.HasPrefix(variable, "SQUEUE_") || strings.HasPrefix(variable, "SCANCEL_") || strings.HasPrefix(variable, "SBATCH_WAIT=")
	})
	output, err := c.Output()
	switch {
	case errors.Is(err, exec.ErrNotFound):
		return "", fmt.Errorf("%s is not on PATH: run lecast on a machine that can submit Slurm jobs", name)
	case err != nil:
		return "", fmt.Errorf("%s: %w: %s", name, err, bytes.TrimSpace(stderr.Bytes()))
	}
	return string(output), nil
}

var arrayLimit = lazy.Regexp(`(?m)^MaxArraySize\s*=\s*(\d+)|\bmax_array_tasks=(\d+)`)

// MaxArraySize returns the most tasks that an array numbered from 0 can have.
func (c Clusters) MaxArraySize(ctx context.Context) (int, error) {
	var config string
	// scontrol asks one cluster at a time, and the local one has to speak for "all".
	for name := range strings.SplitSeq(string(c), ",") {
		if name == "all" {
			name = ""
		}
		more, err := Clusters(name).ask(ctx, "scontrol", "show", "config")
		if config += more; err != nil {
			return 0, err
		}
	}
	var limits []int
	for _, match := range arrayLimit().FindAllStringSubmatch(config, -1) {
		limit, _ := strconv.Atoi(match[1] + match[2]) // the pattern admits only digits
		limits = append(limits, limit)
	}
	if len(limits) == 0 || slices.Min(limits) == 0 {
		return 0, errors.New("this cluster allows no job arrays (see MaxArraySize in `scontrol show config`): submit `lecast solve --shard I/N` as separate jobs")
	}
	return slices.Min(limits), nil
}

func user() string { return "--user=" + strconv.Itoa(os.Getuid()) }

// Cancel ends all of this user's jobs that have the name.
func (c Clusters) Cancel(ctx context.Context, name string) error {
	_, err := c.ask(ctx, "scancel", user(), "--name="+name)
	return err
}
