# SPDX-License-Identifier: GPL-3.0-or-later
# Two promises, which docs/install.md explains to users.

# Sources compile against every later release, so find_package() accepts any of those.
set(CODEDMOD_COMPATIBILITY AnyNewerVersion)

# Binaries run with every later release of this SONAME. Raise it when a public struct changes.
set(CODEDMOD_SOVERSION 1)

# The file's name starts with the SONAME, so that libraries of two SONAMEs can lie side by side.
function(codedmod_set_versions target)
    set_target_properties(${target} PROPERTIES SOVERSION ${CODEDMOD_SOVERSION}
                          VERSION ${CODEDMOD_SOVERSION}.${PROJECT_VERSION})
endfunction()
