package lab

import "saltus/core/internal/tabular"

// Report is a result as people read it.
type Report struct {
	// Data is what CSV holds.
	Data tabular.Table
	// Summary, if there is one, stands in for Data in a terminal.
	Summary []tabular.Table
	// Notes are sentences about how the study went, for standard error.
	Notes []string
	// Text, unless empty, is printed in place of the tables.
	Text string
	// Failure makes the command fail once the report is printed.
	Failure error
}

// UnlessOK returns the note for a study that ended early.
func UnlessOK(status, message string) []string {
	if status == "ok" {
		return nil
	}
	return []string{status + ": " + message}
}
