// Package version says which build of lecast this is.
package version

import "runtime/debug"

// release is set by the release script.
var release string

// String returns the release, or else what Go knows of the module's version.
func String() string {
	if info, ok := debug.ReadBuildInfo(); release == "" && ok {
		return info.Main.Version
	}
	return release
}
