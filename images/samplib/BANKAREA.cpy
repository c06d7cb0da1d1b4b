      * BANKAREA - the COMMAREA with which BANKXFER is linked to.
           05  XFER-AMOUNT             PIC 9(7)V99.
           05  XFER-SIDE OCCURS 2.
               10  XFER-NUMBER         PIC X(4).
               10  XFER-HOLDER         PIC X(20).
               10  XFER-BALANCE        PIC 9(7)V99.
           05  XFER-PROBLEM            PIC X(40).
