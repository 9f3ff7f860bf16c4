# SPDX-License-Identifier: GPL-3.0-or-later

# Adds every .cc file below `root` to `target`, and compiles each folder as one unit: parsing
# the headers of GNU Radio and pybind11 takes far longer than compiling a block.
function(codedmod_add_folders target root)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${root}/*.cc)
    target_sources(${target} PRIVATE ${sources})
    target_include_directories(${target} PRIVATE ${root})
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
    foreach(source ${sources})
        get_filename_component(folder ${source} DIRECTORY)
        get_filename_component(group ${folder} NAME)
        set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
    endforeach()
endfunction()
