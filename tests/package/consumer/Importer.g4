grammar Importer;
// import Absent;
options { language = Cpp; }
import Label = Imported;
@header { import Absent; }
start : word ;
