//go:build !unix

package atomicfile

import (
	"io/fs"
	"os"
)

// keepOwner does nothing where a file takes its access rules from its folder.
func keepOwner(*os.File, fs.FileInfo) {}
