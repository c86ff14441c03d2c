package main

import (
	"regexp"
	"testing"
)

func TestVersion(t *testing.T) {
	if got := succeed(t, "", "--version").stdout; !regexp.MustCompile(`^saltus \S+ go\S+ \w+/\w+\n$`).MatchString(got) {
		t.Errorf("--version printed %q", got)
	}
	built := map[string]string{"vcs.time": "2026-03-04T05:06:07Z", "vcs.revision": "0123456789abcdef", "vcs.modified": "true"}
	if got := releaseOf(built); got != "2026-03-04-0123456789ab-modified" {
		t.Errorf("the release is %q", got)
	}
}
