package runner

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
	"time"

	"github.com/gofrs/flock"

	"github.com/lecast/lecast/internal/system/atomicfile"
	"github.com/lecast/lecast/schema"
)

// Live is what the run that holds the lock tells other terminals.
type Live struct {
	Host    string       `json:"host"`
	PID     int          `json:"pid"`
	Started time.Time    `json:"started"`
	Stage   schema.Stage `json:"stage"`
	// Progress is a line such as "12/256 cubes, 4 s elapsed, 81 s remaining".
	Progress string `json:"progress"`
}

// Refusal returns the error for another command that would write to the run's folder.
func (l Live) Refusal(dir schema.Dir) error {
	return fmt.Errorf("another run (process %d on %s) is using %s; wait for it, or name another folder with --out", l.PID, l.Host, dir)
}

// Lock is the right to change a cache and its artifacts. The system releases it
// when its process ends, however that happens.
type Lock struct {
	// Warning says why the lock keeps no other run out, if it does not.
	Warning string

	cache Cache
	file  *flock.Flock
	live  Live
}

// notSupported is the kernel's own ENOTSUPP, which some cluster file systems let out.
const notSupported = syscall.Errno(524)

// Lock takes the cache's lock, or refuses if another run holds it.
func (c Cache) Lock(ctx context.Context) (*Lock, error) {
	if err := os.MkdirAll(string(c), 0o777); err != nil {
		return nil, fmt.Errorf("cannot write artifacts: %w; name another folder with --out", err)
	}
	// A short wait lets a status query, or a run that is just dying, get out of the way.
	patience, cancel := context.WithTimeout(ctx, 500*time.Millisecond)
	defer cancel()
	// NFSv4 gives an exclusive lock only on a file that is open for writing.
	file := flock.New(c.Path("lock"), flock.SetPermissions(0o666), flock.SetFlag(os.O_CREATE|os.O_RDWR))
	warning := ""
	_, err := file.TryLockContext(patience, 10*time.Millisecond)
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		return nil, c.readLive().Refusal(schema.Dir(filepath.Dir(string(c))))
	case errors.Is(err, errors.ErrUnsupported) || errors.Is(err, syscall.ENOLCK) || errors.Is(err, notSupported):
		// Digests still keep problems apart.
		warning = fmt.Sprintf("the file system of %s has no locks (%v), so nothing stops a second run in this folder; do not start one", c, err)
	case err != nil:
		return nil, fmt.Errorf("locking %s: %w", file.Path(), err)
	default:
		_, _ = removeUnused(nil, scratchName(), c.Path("scratch")) // it only frees room
	}
	host, _ := os.Hostname()
	lock := &Lock{Warning: warning, cache: c, file: file, live: Live{Host: host, PID: os.Getpid(), Started: time.Now()}}
	lock.Announce("", "")
	return lock, nil
}

// Announce records the run's progress. Failing to is no reason to stop the run.
func (l *Lock) Announce(stage schema.Stage, progress string) {
	live := l.live
	live.Stage, live.Progress = stage, progress
	if text, err := json.Marshal(live); err == nil {
		_ = atomicfile.WriteBytes(l.cache.Path("live.json"), text)
	}
}

// Release gives the lock up.
func (l *Lock) Release() {
	os.Remove(l.cache.Path("live.json"))
	l.file.Close()
}

// Live returns the progress of the run that holds the lock, or nil if none does.
func (c Cache) Live() *Live {
	if _, err := os.Stat(c.Path("lock")); errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	file := flock.New(c.Path("lock"))
	defer file.Close()
	if free, err := file.TryRLock(); free || err != nil {
		return nil
	}
	return new(c.readLive())
}

func (c Cache) readLive() (live Live) {
	if text, err := os.ReadFile(c.Path("live.json")); err == nil {
		_ = json.Unmarshal(text, &live) // it only adorns a message
	}
	return live
}
