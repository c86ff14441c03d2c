// Package views holds a package for each view; see plot.View. Its own tests are of what holds for them all.
package views
