// Package truth holds only tests. They generate models whose long-run behaviour is known by
// construction, disguise them, and count the verdicts that are false or undecided.
package truth
