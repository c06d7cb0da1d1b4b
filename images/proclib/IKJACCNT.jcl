//IKJACCNT PROC
//* The TSO logon procedure: each session runs as a job of this step.
//* DD statements added here are allocated for every user. SYSIN,
//* SYSOUT, SYSPRINT and SYSTERM are the terminal unless given here.
//IKJACCNT EXEC PGM=IKJEFT01,TIME=1440,PERFORM=2
