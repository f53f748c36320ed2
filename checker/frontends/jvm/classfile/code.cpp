#include "checker/frontends/jvm/classfile/code.hpp"
