package process

import "sync"

// A process that is told to stop does not wait for work that fails to notice,
// since its files are safe against kill -9. It does wait for what is held.
var held sync.RWMutex

// Hold keeps [Leave] waiting until the result is called. It is for work that
// must not stop halfway, such as cancelling a cluster's jobs. Holds do not nest.
func Hold() (release func()) {
	held.RLock()
	return held.RUnlock
}

// Leave waits for all that is held, and lets nothing more be. The caller then exits.
func Leave() { held.Lock() }
