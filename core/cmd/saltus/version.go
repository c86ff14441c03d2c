package main

import (
	"runtime"
	"runtime/debug"
)

// version names the commit that the command was built from, by its date and the start of its hash.
func version() string {
	settings := map[string]string{}
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, setting := range info.Settings {
			settings[setting.Key] = setting.Value
		}
	}
	return "saltus " + releaseOf(settings) + " " + runtime.Version() + " " + runtime.GOOS + "/" + runtime.GOARCH
}

func releaseOf(settings map[string]string) string {
	const dateLength, hashLength = len("2006-01-02"), 12
	date, hash := settings["vcs.time"], settings["vcs.revision"]
	if len(date) < dateLength || len(hash) < hashLength {
		return "unversioned"
	}
	release := date[:dateLength] + "-" + hash[:hashLength]
	if settings["vcs.modified"] == "true" {
		release += "-modified"
	}
	return release
}
