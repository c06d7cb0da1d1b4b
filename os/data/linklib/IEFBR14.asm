* IEFBR14 - does nothing, so that a step can be run for the sake of
*           its DD statements.
* Entry:  R14 = return address.
* Exit:   R15 = 0.
IEFBR14  CSECT
         SR    15,15               Return code 0
         BR    14
         END   IEFBR14
