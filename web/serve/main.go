// Command serve serves a folder on the loopback address, with no special headers, as any static
// host would.
package main

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"io/fs"
	"log"
	"net"
	"net/http"
	"os"
	"strings"
	"time"
)

func main() {
	port := flag.String("port", "8000", "the port to try first")
	path := flag.String("path", "/", "the path to serve under, between slashes")
	folder := flag.String("folder", "dist", "the folder to serve")
	flag.Parse()

	var config net.ListenConfig
	listener, err := config.Listen(context.Background(), "tcp", "127.0.0.1:"+*port)
	if err != nil {
		listener, err = config.Listen(context.Background(), "tcp", "127.0.0.1:0")
	}
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("Saltus is at http://%s%s\n", listener.Addr(), *path)
	server := http.Server{Handler: http.StripPrefix(*path, site(os.DirFS(*folder))), ReadHeaderTimeout: time.Minute}
	log.Fatal(server.Serve(listener))
}

// site answers an unknown address with the folder's 404.html, if it has one.
func site(folder fs.FS) http.Handler {
	files := http.FileServerFS(folder)
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if _, err := fs.Stat(folder, cmp.Or(strings.Trim(r.URL.Path, "/"), ".")); err != nil {
			if page, err := fs.ReadFile(folder, "404.html"); err == nil {
				w.Header().Set("Content-Type", "text/html; charset=utf-8")
				w.WriteHeader(http.StatusNotFound)
				_, _ = w.Write(page) // The visitor has gone.
				return
			}
		}
		files.ServeHTTP(w, r)
	})
}
